#pragma once

#include "device/selftest.hpp"

namespace modcsa {

/// test_kernels, and then a whole search on the GPU against one on the CPU.
bool selftest(int device, NodeId nodes, const std::function<void(const Check&)>& report);

}  // namespace modcsa

#pragma once

#include "device/selftest.hpp"

namespace modcsa {

/// test_kernels, and then whole searches on the GPU against one on the CPU.
void selftest(const Checker& checker, int device, NodeId nodes);

}  // namespace modcsa

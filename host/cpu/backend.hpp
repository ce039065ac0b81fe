#pragma once

#include "kernels/backend.hpp"

namespace modcsa {

std::unique_ptr<Backend> make_cpu_backend(int threads);

}  // namespace modcsa

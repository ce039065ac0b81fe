// A generation (kernels/generation.hpp) on the CPU: from its parents and its key to one child.
#pragma once

#include <functional>

#include "kernels/backend.hpp"

namespace modcsa::cpu {

/// Takes a task through steps of the usual kinds.
using RunTask = std::function<Outcome(const Batch&, const Task&)>;

/// For a graph of one term.
Outcome run_generation(const Batch& batch, const Task& task, const RunTask& run_task, int threads,
                       const Stop& stop);

}  // namespace modcsa::cpu

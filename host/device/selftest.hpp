// Compares a back end with the CPU, kernel by kernel. `modcsa-gpu selftest` and the tests both use it.
#pragma once

#include "graph/problem.hpp"
#include "kernels/gpu.hpp"

namespace modcsa {

struct Check {
  std::string name;
  bool passed;
};

/// The kinds of graph that take different paths through the kernels.
inline constexpr const char* kGraphKinds[] = {"plain",  "weighted",     "directed",
                                              "looped", "disconnected", "hub"};

/// Those of the general arithmetic.
inline constexpr const char* kGeneralKinds[] = {"signed", "layered", "sliced", "constrained", "anchored"};

/// The ways to lay work out.
inline constexpr GpuTuning kBlockToATask{.spread = GpuTuning::Spread::kNever};
inline constexpr GpuTuning kCramped{.spread = GpuTuning::Spread::kNever,
                                    .launch_cycles = 10'000,
                                    .tasks_of_multiprocessor = 1,
                                    .room_for_levels = 0.05};
inline constexpr GpuTuning kGridToATask{
    .spread = GpuTuning::Spread::kAlways, .most_blocks = 3, .launch_cycles = 200'000};

Graph make_test_graph(std::string_view kind, NodeId nodes, std::uint64_t seed);
Problem make_general_test_problem(std::string_view kind, NodeId nodes, std::uint64_t seed);

/// Every kind of step on `tasks` tasks.
std::vector<Check> compare_kernels(Backend& backend, const Problem& problem, std::uint32_t tasks);
/// One task on a graph of that many nodes, whose windows are larger than the least even while all are awake,
/// from 32,768 on.
Check compare_large_windows(Backend& backend, NodeId nodes);
std::vector<Check> compare_mean_field(Backend& backend, const Problem& problem, std::uint32_t states);

/// Reports each check as it ends, and tells whether all passed. Throws DeviceError if the GPU cannot be used.
bool test_kernels(int device, NodeId nodes, const std::function<void(const Check&)>& report);

}  // namespace modcsa

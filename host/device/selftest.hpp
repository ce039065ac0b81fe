// Compares a back end with the CPU, kernel by kernel. `modcsa-gpu selftest` and the tests both use it.
#pragma once

#include "graph/problem.hpp"
#include "kernels/gpu.hpp"

namespace modcsa {

/// Runs the checks whose names hold the filter, and tells of each before and after.
struct Checker {
  enum class Verdict : std::uint8_t { kPassed, kFailed, kSkipped };

  std::string filter{};
  std::function<void(const std::string& name)> begin{};
  std::function<void(const std::string& name, Verdict verdict, const std::string& cause)> end{};
  std::string setting{};  ///< The first part of each name.

  /// A check that lacks cuSPARSE is skipped. Any other DeviceError fails it.
  void check(const std::string& subject, const std::function<bool()>& passes) const;
  [[nodiscard]] Checker within(std::string part) const {
    return {filter, begin, end, std::move(part) + ": "};
  }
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
                                    .room_for_levels = 0.05,
                                    .hub_arcs = 32};
inline constexpr GpuTuning kGridToATask{
    .spread = GpuTuning::Spread::kAlways, .most_blocks = 3, .launch_cycles = 200'000, .hub_arcs = 32};

Graph make_test_graph(std::string_view kind, NodeId nodes, std::uint64_t seed);
Problem make_general_test_problem(std::string_view kind, NodeId nodes, std::uint64_t seed);

/// Every kind of step on `tasks` tasks.
void compare_kernels(const Checker& checker, Backend& backend, const Problem& problem, std::uint32_t tasks);
/// Every kind of generation. The objective must have one term.
void compare_generations(const Checker& checker, Backend& backend, const Problem& problem);
/// One task on a graph of that many nodes, whose windows are larger than the least even while all are awake,
/// from 32,768 on.
void compare_large_windows(const Checker& checker, Backend& backend, NodeId nodes);
void compare_mean_field(const Checker& checker, Backend& backend, const Problem& problem,
                        std::uint32_t states);

/// Every arithmetic in every layout, on graphs of about that many nodes and more. Throws DeviceError if the
/// GPU cannot be used.
void test_kernels(const Checker& checker, int device, NodeId nodes);

}  // namespace modcsa

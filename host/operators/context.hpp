// What a search works with: its problem, its back end, and the record of what it has found.
#pragma once

#include "graph/problem.hpp"
#include "kernels/backend.hpp"
#include "modcsa/search.hpp"
#include "operators/timeline.hpp"
#include "population/member.hpp"
#include "support/team.hpp"

namespace modcsa {

/// Thrown out of a step that a signal or the clock cut short.
struct Halt : std::exception {};

/// What one run has found, and at what cost.
struct Record {
  Member best;
  std::uint64_t generation = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t work = 0;  ///< Roughly, arcs read: the clock of the rules that end a run.
  std::uint64_t work_to_best = 0;

  void archive(Archive& archive) { archive(best, generation, evaluations, work, work_to_best); }
};

struct Context {
  const Problem& problem;
  const SearchGraph& graph;  ///< The problem's, or that graph with its leaves folded.
  const Options& options;
  Backend& backend;
  Team& team;
  int threads;
  std::map<std::string, double> parameters{};  ///< The method's own, with the preset's defaults.
  Stop stop{};
  Member init{};
  Record record{};
  Member salvage{};      ///< The best of a batch that was cut short. It is no part of a checkpoint.
  std::string source{};  ///< The operator behind the last gain, if the method has several.
  double backend_seconds = 0;
  Timeline* timeline = nullptr;
  std::vector<Member> seeds{};  ///< Good partitions besides `init`.

  /// Runs a batch and records its outcomes. Throws Halt if it was cut short.
  std::vector<Member> run(const Batch& batch);
  /// Records the work of a batch that has run, on any graph.
  std::vector<Member> count(const Batch& batch, std::vector<Outcome> outcomes);
  Contraction contract(Partition pieces);
  /// Scores a partition made on the host, and records it.
  Member evaluate(Partition partition);
  void offer(const Member& member);
  /// Throws Halt if the run should stop.
  void poll();

  [[nodiscard]] bool paper() const { return options.preset == Preset::kPaper; }
  template <class T>
  [[nodiscard]] T by_preset(T fast, T usual, T thorough, T paper) const {
    const T values[] = {fast, usual, thorough, paper};
    return values[static_cast<int>(options.preset)];
  }
  /// One of the method's own options that has a default under this preset.
  template <class T = std::uint32_t>
  [[nodiscard]] T parameter(const std::string& name) const {
    return static_cast<T>(parameters.at(name));
  }
  /// One whose default is adaptive.
  template <class T>
  [[nodiscard]] T parameter(const std::string& name, T adaptive) const {
    return parameters.contains(name) ? parameter<T>(name) : adaptive;
  }
};

}  // namespace modcsa

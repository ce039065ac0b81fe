// What every method is given, and what it must offer.
#pragma once

#include <memory>

#include "graph/problem.hpp"
#include "kernels/backend.hpp"
#include "modcsa/search.hpp"
#include "support/archive.hpp"
#include "support/team.hpp"

namespace modcsa {

struct Member {
  Partition partition;
  Score score = 0;
  bool used = false;  ///< Whether it has been a seed of CSA.

  [[nodiscard]] bool empty() const { return partition.labels.empty(); }
  void archive(Archive& archive) { archive(partition, score, used); }
};

/// The collective moves: CSA's mutations and shakes, and annealing's.
inline constexpr MoveMix kMergeOrSplit{{0, 0, 1, 1, 0}};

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
  Stop stop{};
  Member init{};
  Record record{};
  Member salvage{};  ///< The best of a batch that was cut short. It is no part of a checkpoint.
  double backend_seconds = 0;

  /// Runs a batch and records its outcomes. Throws Halt if it was cut short.
  std::vector<Member> run(const Batch& batch);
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
  template <class T>
  [[nodiscard]] T parameter(const std::string& name, T fallback) const {
    const auto found = options.parameters.find(name);
    return found == options.parameters.end() ? fallback : static_cast<T>(found->second);
  }
};

/// A method as a sequence of generations. A step that halts leaves the archived state as it was.
class Driver {
 public:
  virtual ~Driver() = default;
  virtual void step() = 0;
  /// The method's own rule for ending, which reads no clock.
  [[nodiscard]] virtual bool finished() const = 0;
  /// Whether steps may go on after that. Otherwise a time limit restarts the method under a new key.
  [[nodiscard]] virtual bool endless() const { return false; }
  /// Good and diverse partitions that it holds.
  [[nodiscard]] virtual std::vector<Member> population() const { return {}; }
  virtual void archive(Archive& /*archive*/) {}
};

using DriverPointer = std::unique_ptr<Driver>;
DriverPointer make_csa(Context& context, Key key);
DriverPointer make_published_csa(Context& context, Key key);
DriverPointer make_optia(Context& context, Key key);
DriverPointer make_meanfield(Context& context, Key key);
DriverPointer make_sa(Context& context, Key key);
DriverPointer make_published_sa(Context& context, Key key);
DriverPointer make_sa_centroid(Context& context, Key key);
DriverPointer make_gibbs(Context& context, Key key);
DriverPointer make_spectral(Context& context, Key key);
DriverPointer make_one_shot(Context& context, Key key);

inline std::vector<const Partition*> partitions_of(const std::vector<Member>& members) {
  std::vector<const Partition*> partitions;
  partitions.reserve(members.size());
  for (const Member& member : members) partitions.push_back(&member.partition);
  return partitions;
}

inline void sort_best_first(std::vector<Member>& members) {
  std::stable_sort(members.begin(), members.end(),
                   [](const Member& a, const Member& b) { return a.score > b.score; });
}

inline void append(std::vector<Member>& members, std::vector<Member> more) {
  members.insert(members.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

}  // namespace modcsa

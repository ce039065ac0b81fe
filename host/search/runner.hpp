// Takes a method through its runs: restarts, the clock, the target, progress and checkpoints.
#pragma once

#include "methods/driver.hpp"
#include "search/checkpoint.hpp"

namespace modcsa {

class Runner {
 public:
  /// `folding` maps the problem's nodes to those of the context's graph, or is empty.
  Runner(const Graph& graph, Context& context, const Partition& folding, Checkpoint& checkpoint,
         Clock::time_point start);

  /// Makes the runs first, first + stride, and so on.
  void run(std::uint32_t first, std::uint32_t stride);
  /// Takes in the runs that other ranks made.
  void gather(Team& team);

  /// What the finished runs left. Partitions are of the problem's graph.
  struct Harvest {
    std::vector<std::uint32_t> runs;
    std::vector<Score> scores;
    Member best;
    std::uint32_t best_run = 0;
    std::uint64_t evaluations = 0;

    void archive(Archive& archive) { archive(runs, scores, best, best_run, evaluations); }
  };
  Harvest harvest;
  std::vector<Member> population;  ///< Of a single run, if the options need it.
  std::vector<Progress> trace;
  Stopped stopped = Stopped::kConverged;
  std::string_view rule;  ///< By which the last run ended, if it did so by itself.

 private:
  void begin_run();
  void begin_attempt();
  void resume(const Checkpoint::Saved& saved);
  Stopped search(bool until_deadline);
  bool meets_target(const Member& member);
  void end_run(Stopped reason);
  void report(const Member& best);
  void save();
  [[nodiscard]] Member finished(const Partition& partition, bool& cut_short) const;
  Partition best_in_hand(Stopped reason);
  [[nodiscard]] Partition unfolded(const Partition& partition) const;

  const Graph& graph_;
  Context& context_;
  const Partition& folding_;
  Checkpoint& checkpoint_;
  Clock::time_point start_;
  std::uint32_t run_ = 0;
  std::uint32_t attempt_ = 0;
  DriverPointer driver_;
  std::optional<Score> just_short_;  ///< A score that only rounding took for the target's.
};

}  // namespace modcsa

#include "run/runner.hpp"

#include <fmt/format.h>

#include <numeric>

#include "methods/table.hpp"
#include "operators/polish.hpp"
#include "support/input.hpp"

namespace modcsa {

Runner::Runner(Context& context, const Partition& folding, Checkpoint& checkpoint, Clock::time_point start)
    : context_(context), folding_(folding), checkpoint_(checkpoint), start_(start) {}

void Runner::run(std::uint32_t first, std::uint32_t stride) {
  const Options& options = context_.options;
  run_ = first;
  if (const auto state = checkpoint_.load()) naming_file(options.checkpoint, [&] { resume(*state); });
  for (; run_ < options.runs; run_ += stride) {
    if (!driver_) begin_run();
    if (options.time_limit) {
      const double left = *options.time_limit - seconds_since(start_);
      const std::uint32_t runs_left = (options.runs - run_ + stride - 1) / stride;
      context_.stop.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                                  std::chrono::duration<double>(left / runs_left));
    }
    const Stopped reason = search();
    stopped = std::max(stopped, reason);
    if (reason == Stopped::kInterrupted || run_ + stride >= options.runs) save();
    end_run(reason);
    if (reason == Stopped::kInterrupted) break;
  }
}

void Runner::begin_run() {
  context_.record = {};
  context_.salvage = {};
  attempt_ = 0;
  begin_attempt();
}

void Runner::begin_attempt() {
  driver_ = variant_of(context_.options).make(context_, Key{context_.options.seed}[run_][attempt_]);
}

void Runner::save() {
  checkpoint_.save([&] {
    Archive archive;
    archive(run_, harvest, context_.record, *driver_);
    return archive.bytes();
  });
}

void Runner::resume(const std::string& state) {
  Archive archive(state);
  archive(run_, harvest);
  Archive::require(
      run_ < context_.options.runs &&
      (harvest.best.empty() || harvest.best.partition.labels.size() == context_.problem.graph.nodes()));
  begin_run();
  archive.expect_nodes(context_.graph.nodes());
  archive(context_.record, *driver_);
  if (context_.options.notify)
    context_.options.notify(
        fmt::format("resumed at generation {} of run {}", context_.record.generation, run_ + 1));
}

Stopped Runner::search() {
  const Options& options = context_.options;
  Record& record = context_.record;
  try {
    while (true) {
      const bool begun = record.generation > 0;
      // Rounding must not hide a target that is met exactly.
      const auto meets_target = [&](const Member& member) {
        return options.target && !member.empty() &&
               context_.problem.quality(member.score) >= *options.target - 1e-14;
      };
      if (meets_target(record.best) || meets_target(context_.init)) return Stopped::kTarget;
      if (begun && driver_->finished()) {
        if (!options.time_limit) return Stopped::kConverged;
        if (!driver_->endless()) {
          ++attempt_;
          begin_attempt();
        }
      }
      if (begun) context_.poll();
      driver_->step();
      ++record.generation;
      report(record.best);
      if (checkpoint_.due()) save();
    }
  } catch (const Halt&) {
    return context_.team.any(context_.stop.interrupted()) ? Stopped::kInterrupted : Stopped::kTimeLimit;
  }
}

Partition Runner::unfolded(const Partition& partition) const {
  return folding_.labels.empty() ? partition : expand(partition, folding_);
}

void Runner::end_run(Stopped reason) {
  const Member* best = &context_.record.best;
  for (const Member* other : {&context_.salvage, &context_.init}) {
    if (!other->empty() && (best->empty() || other->score > best->score)) best = other;
  }
  Partition partition = best->partition;
  if (best->empty() ||
      (reason == Stopped::kTimeLimit && attempt_ == 0 && variant_of(context_.options).ends_cold)) {
    // The run was stopped before it had any partition, or while its partition was still warm.
    Batch batch{.graph = &context_.graph,
                .steps = {{.action = Action::kVCycle, .sweeps = 2}},
                .tasks = {{Key{context_.options.seed}}}};
    if (!best->empty()) {
      batch.parents = {&best->partition};
      batch.tasks.front().start = 0;
    }
    partition = context_.backend.run(batch, {}).front().partition;
  }
  Member result = polish(context_.problem.graph, unfolded(partition), variant_of(context_.options).polished,
                         context_.backend);
  report(result);
  harvest.runs.push_back(run_);
  harvest.scores.push_back(result.score);
  harvest.evaluations += context_.record.evaluations;
  if (harvest.best.empty() || result.score > harvest.best.score) {
    harvest.best = std::move(result);
    harvest.best_run = run_;
    if (context_.options.runs == 1 && (context_.options.confidence || context_.options.alternatives > 0)) {
      population = driver_->population();
      for (Member& member : population) member.partition = unfolded(member.partition);
    }
  }
  driver_.reset();
}

void Runner::report(const Member& best) {
  if (best.empty()) return;
  const double quality = context_.problem.quality(best.score);
  Progress now{seconds_since(start_), quality, context_.record.generation,
               harvest.evaluations + context_.record.evaluations};
  if (trace.empty() || quality > trace.back().quality) trace.push_back(now);
  now.quality = trace.back().quality;
  if (context_.options.progress) context_.options.progress(now);
}

void Runner::gather(Team& team) {
  Archive sent;
  sent(harvest, stopped);
  harvest = {};
  std::map<std::uint32_t, Score> scores;
  for (const std::string& bytes : team.all_gather(sent.bytes())) {
    Harvest other;
    Stopped reason{};
    Archive received(bytes);
    received(other, reason);
    stopped = std::max(stopped, reason);
    harvest.evaluations += other.evaluations;
    for (std::size_t index = 0; index < other.runs.size(); ++index)
      scores[other.runs[index]] = other.scores[index];
    if (harvest.best.empty() ||
        std::pair(other.best.score, harvest.best_run) > std::pair(harvest.best.score, other.best_run)) {
      harvest.best = std::move(other.best);
      harvest.best_run = other.best_run;
    }
  }
  for (const auto& [run, score] : scores) {
    harvest.runs.push_back(run);
    harvest.scores.push_back(score);
  }
  report(harvest.best);
}

}  // namespace modcsa

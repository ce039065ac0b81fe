#include "search/runner.hpp"

#include <fmt/format.h>

#include <cmath>
#include "dispatch/polish.hpp"
#include "methods/all_methods.hpp"
#include "modcsa/analysis.hpp"
#include "search/search_once.hpp"
#include "support/input.hpp"

namespace modcsa {

Runner::Runner(const Graph& graph, Context& context, const Partition& folding, Checkpoint& checkpoint,
               Clock::time_point start)
    : graph_(graph), context_(context), folding_(folding), checkpoint_(checkpoint), start_(start) {}

void Runner::run(std::uint32_t first, std::uint32_t stride) {
  const Options& options = context_.options;
  const Clock::time_point deadline = context_.stop.deadline;
  run_ = first;
  if (const auto state = checkpoint_.load()) naming_file(options.checkpoint, [&] { resume(*state); });
  for (; run_ < options.runs; run_ += stride) {
    if (!driver_) begin_run();
    const bool last = run_ + stride >= options.runs;
    // A checkpoint resumes one run, so there the earlier runs must end by themselves.
    const bool shares_time = options.checkpoint.empty();
    if (options.time_limit) {
      const std::uint32_t shares = shares_time ? (options.runs - run_ + stride - 1) / stride : 1;
      context_.stop.deadline = Clock::now() + (deadline - Clock::now()) / shares;
    }
    const Stopped reason = search(options.time_limit && (shares_time || last));
    stopped = std::max(stopped, reason);
    const bool cut = reason == Stopped::kInterrupted || (reason == Stopped::kTimeLimit && !shares_time);
    if (cut || last) save();
    end_run(reason);
    if (cut) break;
    if (!last && context_.hardware.team.any(Clock::now() >= deadline)) {
      stopped = std::max(stopped, Stopped::kTimeLimit);
      run_ += stride;
      begin_run();
      save();
      break;
    }
  }
}

void Runner::begin_run() {
  context_.record = {};
  context_.salvage = {};
  context_.source = name(context_.options.method);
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

void Runner::resume(const Checkpoint::Saved& saved) {
  Archive archive(saved.state, saved.version);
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

Stopped Runner::search(bool until_deadline) {
  Record& record = context_.record;
  try {
    while (true) {
      const bool begun = record.generation > 0;
      if (meets_target(record.best) || meets_target(context_.init)) return Stopped::kTarget;
      if (begun && driver_->finished()) {
        rule = driver_->rule();
        if (!until_deadline) return Stopped::kConverged;
        if (!driver_->endless()) {
          ++attempt_;
          begin_attempt();
        }
      }
      if (begun || !context_.init.empty()) context_.poll();
      driver_->step();
      ++record.generation;
      report(record.best);
      if (checkpoint_.due()) save();
    }
  } catch (const Halt&) {
    return reason_of(context_.stop, context_.hardware.team);
  }
}

bool Runner::meets_target(const Member& member) {
  const std::optional<double>& target = context_.options.target;
  if (!target || member.empty() || member.score == just_short_) return false;
  const double lead = context_.problem.quality(member.score) - *target;
  if (std::abs(lead) > context_.problem.rounding + 1e-14 * std::max(1.0, std::abs(*target))) return lead > 0;
  // Too close to call in fixed point, so the weights as read decide.
  bool cut_short = false;
  const Membership labels = context_.problem.on_nodes(finished(member.partition, cut_short).partition).labels;
  if (context_.hardware.team.any(quality_of(graph_, labels, context_.options.quality) >= *target))
    return true;
  just_short_ = member.score;
  return false;
}

Member Runner::finished(const Partition& partition, bool& cut_short) const {
  return polish(context_, unfolded(partition), variant_of(context_.options).polished, cut_short);
}

Partition Runner::unfolded(const Partition& partition) const {
  return partition.labels.size() == context_.problem.graph.nodes() ? partition : expand(partition, folding_);
}

Partition Runner::best_in_hand(Stopped reason) {
  Member best = context_.record.best;
  for (const Member* other : {&context_.salvage, &context_.init}) {
    if (context_.prefers(*other, best)) best = *other;
  }
  const bool warm = reason == Stopped::kTimeLimit && attempt_ == 0 && variant_of(context_.options).ends_cold;
  if (!best.empty() && !warm) return std::move(best.partition);

  // The run was stopped before it had any partition, or while its partition was still warm.
  if (best.empty()) best.partition = singletons(context_.graph.nodes());
  Context own = context_.on_own_rank();
  try {
    own.poll();
    const Partition start = unfolded(best.partition);
    const Step cycle{.action = Action::kVCycle, .sweeps = 2};
    best = std::move(own.run(batch_of(&own.graph, {&start}, {cycle}, 1, Key{own.options.seed})).front());
  } catch (const Halt&) {
    if (!own.salvage.empty()) best = std::move(own.salvage);
  }
  return std::move(best.partition);
}

void Runner::end_run(Stopped reason) {
  if (context_.options.runs == 1 && (context_.options.confidence || context_.options.alternatives > 0)) {
    population = driver_->population();
    for (Member& member : population) member.partition = unfolded(member.partition);
  }
  driver_.reset();
  bool cut_short = false;
  Member result = finished(best_in_hand(reason), cut_short);
  if (context_.hardware.team.any(cut_short))
    stopped = std::max(stopped, reason_of(context_.stop, context_.hardware.team));
  context_.source = "polish";
  report(result);
  harvest.runs.push_back(run_);
  harvest.scores.push_back(result.score);
  harvest.evaluations += context_.record.evaluations;
  if (harvest.best.empty() || result.score > harvest.best.score) {
    harvest.best = std::move(result);
    harvest.best_run = run_;
  }
}

void Runner::report(const Member& best) {
  if (best.empty()) return;
  const double quality = context_.problem.quality(best.score);
  Progress now{seconds_since(start_), quality, context_.record.generation,
               harvest.evaluations + context_.record.evaluations, context_.source};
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

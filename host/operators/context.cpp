#include "operators/context.hpp"

#include "kernels/score.hpp"
#include "operators/merge_down.hpp"
#include "operators/work.hpp"

namespace modcsa {

std::vector<Member> Context::run(const Batch& batch) {
  // The clock waits for a first partition.
  const Stop patient{stop.interrupt};
  const bool first = record.best.empty() && batch.tasks.size() == 1;
  const auto start = Clock::now();
  std::vector<Outcome> outcomes = backend.run(batch, first ? patient : stop);
  if (most_communities(graph) != kNone && std::ranges::all_of(outcomes, &Outcome::complete)) {
    const Surplus surplus(batch, outcomes, backend);
    surplus.replace(outcomes, backend.run(surplus.batch(), first ? patient : stop));
  }
  backend_seconds += seconds_since(start);

  if (!std::ranges::all_of(outcomes, &Outcome::complete)) {
    for (Outcome& outcome : outcomes) {
      if (outcome.partition.labels.size() == graph.nodes() &&
          outcome.partition.count <= most_communities(graph) &&
          (salvage.empty() || outcome.score > salvage.score)) {
        salvage = {std::move(outcome.partition), outcome.score};
      }
    }
    throw Halt();
  }
  std::vector<Member> members = count(batch, std::move(outcomes));
  if (!members.empty()) offer(*std::ranges::max_element(members, {}, &Member::score));
  return members;
}

std::vector<Member> Context::count(const Batch& batch, std::vector<Outcome> outcomes) {
  std::vector<Member> members;
  members.reserve(outcomes.size());
  for (Outcome& outcome : outcomes) {
    record.evaluations += evaluations_of(batch);
    record.work += work_of(batch, outcome);
    members.push_back({std::move(outcome.partition), outcome.score});
  }
  return members;
}

Contraction Context::contract(Partition pieces) {
  const auto start = Clock::now();
  SearchGraph coarse = backend.contract(graph, pieces);
  backend_seconds += seconds_since(start);
  return {std::move(pieces), std::move(coarse)};
}

Member Context::evaluate(Partition partition) {
  if (partition.count > most_communities(graph)) partition = merge_down(graph, partition, backend);
  const Score score = host_score(graph, partition);
  Member member{std::move(partition), score};
  ++record.evaluations;
  offer(member);
  return member;
}

void Context::offer(const Member& member) {
  if (!record.best.empty() && member.score <= record.best.score) return;
  record.best = member;
  record.work_to_best = record.work;
}

void Context::poll() {
  if (team.any(stop.requested())) throw Halt();
}

}  // namespace modcsa

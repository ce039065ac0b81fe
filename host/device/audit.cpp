#include "device/audit.hpp"

#include "device/selftest.hpp"
#include "graph/subgraph.hpp"
#include "kernels/gpu.hpp"
#include "kernels/score.hpp"
#include "objectives/all_objectives.hpp"

namespace modcsa {
namespace {

bool is_canonical(const Partition& partition, NodeId nodes) {
  Label count = 0;
  for (const Label label : partition.labels) {
    if (label < count) continue;
    if (label > count++) return false;
  }
  return count == partition.count && partition.labels.size() == nodes;
}

/// Labels some nodes that hang together with 0, and all the others with 1.
template <class A>
Partition neighbourhood(const Csr<A>& graph) {
  constexpr std::size_t kArcs = 4096;
  Partition near{std::vector<Label>(graph.nodes(), 1), 2};
  std::vector<NodeId> found;
  std::size_t size = 0;
  const auto add = [&](NodeId node) {
    if (near.labels[node] == 0 || size >= kArcs) return;
    near.labels[node] = 0;
    found.push_back(node);
    size += 1 + std::min<std::size_t>(graph.neighbours(node).size(), 32);
  };
  for (NodeId seed = 0, next = 0; seed < graph.nodes() && size < kArcs; ++seed) {
    for (add(seed); next < found.size() && size < kArcs; ++next) {
      for (const Arc<A> arc : graph.neighbours(found[next])) add(arc.head);
    }
  }
  return near;
}

void replay(const Batch& batch, Backend& gpu, Backend& cpu) {
  if (outcomes_of(gpu, batch) != outcomes_of(cpu, batch))
    throw DeviceError("its search differs from the host's");
}

/// The path of a large graph: rounds, on all multiprocessors.
void replay_rounds(const SearchGraph& small, Backend& gpu, Backend& cpu) {
  const Step cycle{
      .action = Action::kVCycle, .sweeps = 1, .large_level = static_cast<std::uint32_t>(small.arcs())};
  replay({.graph = &small, .steps = {cycle, {Action::kPieces}}, .tasks = {{Key{0}}}}, gpu, cpu);
}

}  // namespace

void replay_small_task(const Batch& batch, Backend& gpu, Backend& cpu) {
  if (!batch.graph->has_rows() && !batch.is_generation()) {
    constexpr NodeId kNodes = 128;  // Enough for rounds.
    const Graph graph = make_test_graph("looped", kNodes, 1);
    return replay_rounds(make_deferred_problem(graph, {}, batch.graph->is<Wide>(), {}, 1).graph, gpu, cpu);
  }
  const Partition near = batch.graph->visit([](const auto& csr) { return neighbourhood(csr); });
  constexpr Label kParts[] = {0, kNone};
  const std::vector<Subgraph> part = subgraphs(*batch.graph, near, kParts, 1, 1);
  Batch small{.graph = &part.front().graph, .steps = {{Action::kVCycle}}, .tasks = {{Key{0}}}};
  if (batch.is_generation()) {
    const Batch starts = batch_of(small.graph, {}, {{Action::kQuench}}, 2, Key{0});
    std::vector<Member> members;
    for (Outcome& start : outcomes_of(cpu, starts))
      members.push_back({std::move(start.partition), start.score});
    sort_best_first(members);
    small.members = {&members.front(), &members.back()};
    small.steps = batch.steps;
    small.steps.front().count = batch.steps.front().action == Action::kRecombine ? 2 : 1;
    small.tasks.front().start = 0;
    return replay(small, gpu, cpu);
  }
  if (batch.parents.empty() && !batch.tasks.empty()) {
    small.steps = batch.steps;
    small.tasks = {batch.tasks.front()};
  }
  replay(small, gpu, cpu);
  if (batch.graph->arcs() >= kWorthAGrid) replay_rounds(*small.graph, gpu, cpu);
}

void Audit::check(const Batch& batch, std::span<const Outcome> outcomes) {
  constexpr std::uint64_t kOneIn = 16;
  const SearchGraph& graph = *batch.graph;
  const Outcome* best = nullptr;
  for (const Outcome& outcome : outcomes) {
    if (outcome.partition.labels.empty() && !outcome.complete) continue;
    if (!is_canonical(outcome.partition, graph.nodes()))
      throw DeviceError("it returned labels that are not a partition");
    if (best == nullptr || outcome.score > best->score) best = &outcome;
  }
  if (best == nullptr || !graph.has_rows()) return;
  const bool is_record = graph.nodes() >= most_nodes_ && (!record_ || best->score > *record_);
  if (is_record) {
    most_nodes_ = graph.nodes();
    record_ = best->score;
  }
  if ((batches_++ % kOneIn == 0 || is_record) && host_score(graph, best->partition) != best->score)
    throw DeviceError("its modularity does not match the host's");
}

}  // namespace modcsa

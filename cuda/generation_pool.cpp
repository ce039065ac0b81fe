#include "generation_pool.hpp"

#include "workbench.hpp"

namespace modcsa::gpu {
namespace {

/// Contracting no nodes puts the rows in order. The other streams may read the result at once.
template <class A>
std::shared_ptr<const WholeGraph<A>> whole_graph(Device& device, const SearchGraph& graph, Score heat) {
  auto& latest = std::get<std::shared_ptr<const WholeGraph<A>>>(device.latest);
  if (latest && latest->identity == graph.identity() && latest->heat == heat) return latest;
  latest.reset();
  Stream& stream = device.stream;
  const Stream::Span span(stream, &GpuTimes::kernels);
  const auto rows =
      LevelGraph<A>::with_tails(stream, std::get<GraphCache<A>>(device.graphs).copy_of(stream, graph));
  const DeviceLabels alone(stream, graph.nodes(), graph.nodes());
  stream.upload(alone.labels(), singletons(graph.nodes()).labels.data(), graph.nodes() * sizeof(Label));
  const Buffer<Report> report(stream, 1);
  const Links links = rows.link(stream, alone, report.data());
  WholeGraph<A> whole{graph.identity(), heat, lane_scale(graph, heat),
                      rows.contract(stream, alone, links, report.download().front().count - 1)};
  stream.wait();
  return latest = std::make_shared<const WholeGraph<A>>(std::move(whole));
}

}  // namespace

GenerationPool::~GenerationPool() {
  for (Flight& flight : flights_) free_stream(flight);
}

void GenerationPool::push(const Ticket& ticket) {
  const auto batch = tickets_.insert(tickets_.end(), {ticket, ticket.batch->tasks.size()});
  for (std::size_t task = 0; task < batch->left; ++task) waiting_.push_back({batch, task});
}

template <class A>
Job<Outcome> GenerationPool::generation(Flight& flight) {
  const Batch& batch = *flight.place.batch->ticket.batch;
  const Task& task = batch.tasks[flight.place.task];
  const Step& step = batch.steps.front();
  const auto whole = whole_graph<A>(device_, *batch.graph, step.heat);
  Workbench<A> bench(flight.stream.front(), flight.sleeper, whole->scale, stop_);
  std::erase_if(device_.members, [](const auto& entry) { return entry.first.expired(); });
  std::vector<Scored<DeviceLabels>> held(batch.members.size());
  for (std::size_t index = 0; index < held.size(); ++index) {
    if (step.action == Action::kWarm && index != task.start) continue;
    const Member& member = *batch.members[index];
    const auto found = device_.members.find(member.handle);
    held[index].partition = found != device_.members.end() ? found->second : bench.upload(member.partition);
  }
  const std::vector<const DeviceLabels*> parents = partitions_of(held);
  Outcome outcome;
  Job<Scored<DeviceLabels>> breeding = breed(bench, whole->graph, batch, task, parents, stop_, outcome.atoms);
  const Scored<DeviceLabels> child = co_await breeding;
  outcome.partition.labels = co_await bench.download(child.partition.labels(), child.partition.nodes());
  outcome.partition.count = child.partition.count;
  outcome.score = child.score;
  outcome.arcs = bench.work;
  outcome.complete = !stop_.requested();
  outcome.handle = std::make_shared<char>();
  device_.members[outcome.handle] = child.partition;
  for (std::size_t index = 0; index < held.size(); ++index) {
    const Handle& handle = batch.members[index]->handle;
    if (handle && !held[index].empty()) device_.members.emplace(handle, held[index].partition);
  }
  co_return outcome;
}

void GenerationPool::begin(Flight& flight) {
  std::list<Stream>& idle = device_.idle_streams;
  if (idle.empty()) idle.emplace_back(device_.card);
  flight.stream.splice(flight.stream.end(), idle, idle.begin());
  const bool narrow = flight.place.batch->ticket.batch->graph->is<Narrow>();
  flight.job.emplace(narrow ? generation<Narrow>(flight) : generation<Wide>(flight));
}

void GenerationPool::free_stream(Flight& flight) {
  if (flight.job && !flight.job->done())
    static_cast<void>(cudaStreamSynchronize(flight.stream.front().handle()));
  flight.job.reset();
  device_.idle_streams.splice(device_.idle_streams.begin(), flight.stream);
}

void GenerationPool::end(Flight& flight, std::vector<Ticket>& ended) {
  Open& batch = *flight.place.batch;
  try {
    batch.ticket.outcomes[flight.place.task] = flight.job->await_resume();
    if (--batch.left == 0) {
      ended.push_back(batch.ticket);
      tickets_.erase(flight.place.batch);
    }
  } catch (const OutOfMemory&) {
    if (!device_.forget_members() && device_.card.load() == 1) throw;
    flight.stream.front().wait();
    most_ = std::max<std::size_t>(flights_.size() - 1, 1);
    waiting_.push_front(flight.place);
  }
  free_stream(flight);
}

void GenerationPool::advance(const Stop& stop, std::vector<Ticket>& ended) {
  stop_ = stop;
  for (; !waiting_.empty() && flights_.size() < most_; waiting_.pop_front()) {
    flights_.push_back({waiting_.front(), device_.card.token});
    begin(flights_.back());
  }
  for (auto flight = flights_.begin(); flight != flights_.end();) {
    if (Stream& stream = flight->stream.front(); !flight->sleeper || stream.is_idle()) {
      const Stream::Span span(stream, &GpuTimes::kernels);
      flight->sleeper ? flight->sleeper.resume() : flight->job->start();
    }
    const bool done = flight->job->done();
    if (done) end(*flight, ended);
    flight = done ? flights_.erase(flight) : std::next(flight);
  }
}

}  // namespace modcsa::gpu

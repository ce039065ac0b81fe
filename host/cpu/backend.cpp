#include "cpu/backend.hpp"

#include <mutex>
#include <tuple>

#include "cpu/engine.hpp"
#include "cpu/field.hpp"

namespace modcsa {
namespace {

/// Engines keep their scratch memory, so there are only as many as have been busy at once.
template <class A>
class Engines {
 public:
  template <class Use>
  auto lend(const Use& use) {
    std::unique_lock lock(guard_);
    if (idle_.empty()) idle_.push_back(std::make_unique<cpu::Engine<A>>());
    std::unique_ptr<cpu::Engine<A>> engine = std::move(idle_.back());
    idle_.pop_back();
    lock.unlock();
    auto result = use(*engine);
    lock.lock();
    idle_.push_back(std::move(engine));
    return result;
  }

 private:
  std::mutex guard_;
  std::vector<std::unique_ptr<cpu::Engine<A>>> idle_;
};

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(int threads) : threads_(threads) {}

  [[nodiscard]] std::string name() const override { return "cpu"; }
  [[nodiscard]] bool takes_single_tasks() const override { return true; }

  /// A thread to a task needs no coordination. Threads left over join the tasks' crews.
  std::vector<std::vector<Outcome>> run_all(std::span<const Batch* const> batches,
                                            const Stop& stop) override {
    std::vector<std::vector<Outcome>> outcomes;
    std::vector<std::pair<std::size_t, std::size_t>> places;
    for (const Batch* batch : batches) {
      for (std::size_t task = 0; task < batch->tasks.size(); ++task)
        places.emplace_back(outcomes.size(), task);
      outcomes.emplace_back(batch->tasks.size());
    }
    parallel_for(threads_, places.size(), [&](std::size_t index, int) {
      if (index > 0 && stop.requested()) return;
      const Batch& batch = *batches[places[index].first];
      const std::size_t task = places[index].second;
      outcomes[places[index].first][task] = batch.graph->visit([&]<class A>(const Csr<A>&) {
        return std::get<Engines<A>>(engines_).lend(
            [&](cpu::Engine<A>& engine) { return engine.run(batch, batch.tasks[task], threads_, stop); });
      });
    });
    return outcomes;
  }

  SearchGraph contract(const SearchGraph& graph, const Partition& pieces) override {
    return graph.visit([&]<class A>(const Csr<A>& csr) {
      return SearchGraph(std::get<Engines<A>>(engines_).lend(
          [&](cpu::Engine<A>& engine) { return engine.contract(csr, pieces, threads_); }));
    });
  }

  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) override {
    return cpu::multiply(graph, vector, threads_);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means) override {
    cpu::anneal(graph, sweeps, means, threads_);
  }

 private:
  int threads_;
  ForEachArithmetic<std::tuple, Engines> engines_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(int threads) {
  return std::make_unique<CpuBackend>(threads);
}

}  // namespace modcsa

#include "cpu/backend.hpp"

#include <tuple>

#include "cpu/engine.hpp"
#include "cpu/field.hpp"

namespace modcsa {
namespace {

/// Below this, a task is over too soon to repay starting threads for it.
constexpr std::size_t kArcsWorthCrews = 1U << 20U;

class CpuBackend final : public Backend {
 public:
  explicit CpuBackend(int threads) : threads_(threads), engines_(threads) {}

  [[nodiscard]] std::string name() const override { return "cpu"; }

  std::vector<Outcome> run(const Batch& batch, const Stop& stop) override {
    std::vector<Outcome> outcomes(batch.tasks.size());
    if (outcomes.empty()) return outcomes;
    // A thread to a task needs no coordination. Threads left over join the tasks' crews.
    const bool shared = outcomes.size() == 1 || batch.graph->arcs() >= kArcsWorthCrews;
    const int crew = shared && threads_ >= 2 * static_cast<int>(outcomes.size()) ? threads_ : 1;
    batch.graph->visit([&]<class A>(const Csr<A>&) {
      const auto run_task = [&](std::size_t index, int worker) {
        if (index == 0 || !stop.requested())
          outcomes[index] = engine<A>(worker).run(batch, batch.tasks[index], crew, stop);
      };
      parallel_for(threads_, outcomes.size(), run_task);
    });
    return outcomes;
  }

  SearchGraph contract(const SearchGraph& graph, const Partition& pieces) override {
    return graph.visit([&]<class A>(const Csr<A>& csr) {
      return SearchGraph(engine<A>(0).contract(csr, pieces, threads_));
    });
  }

  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) override {
    return cpu::multiply(graph, vector, threads_);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means) override {
    cpu::anneal(graph, sweeps, means, threads_);
  }

 private:
  template <class A>
  using EnginePointer = std::unique_ptr<cpu::Engine<A>>;

  template <class A>
  cpu::Engine<A>& engine(int worker) {
    auto& pointer = std::get<EnginePointer<A>>(engines_[worker]);
    if (!pointer) pointer = std::make_unique<cpu::Engine<A>>();
    return *pointer;
  }

  int threads_;
  std::vector<std::tuple<EnginePointer<Narrow>, EnginePointer<Wide>>> engines_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(int threads) {
  return std::make_unique<CpuBackend>(threads);
}

}  // namespace modcsa

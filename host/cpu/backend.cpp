#include "cpu/backend.hpp"

#include <mutex>
#include <tuple>

#include "cpu/engine.hpp"
#include "cpu/field.hpp"
#include "cpu/generation.hpp"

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
  [[nodiscard]] Pace pace() const override { return Pace::kTaskToAThread; }
  std::unique_ptr<Queue> open_queue() override { return std::make_unique<CpuQueue>(*this); }

  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) override {
    return cpu::multiply(graph, vector, threads_);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means,
              const Meanwhile& meanwhile) override {
    cpu::anneal(graph, sweeps, means, meanwhile, threads_);
  }

 private:
  /// It keeps no batch from one call to the next.
  class CpuQueue final : public Queue {
   public:
    explicit CpuQueue(CpuBackend& owner) : owner_(owner) {}

    /// A thread to a task needs no coordination. Threads left over help with the tasks' loops.
    std::vector<Ticket> advance(std::vector<Ticket> fresh, const Stop& stop) override {
      std::vector<std::pair<const Ticket*, std::size_t>> places;
      for (const Ticket& ticket : fresh) {
        for (std::size_t task = 0; task < ticket.batch->tasks.size(); ++task)
          places.emplace_back(&ticket, task);
      }
      parallel_for(owner_.threads_, places.size(), [&](std::size_t index, int) {
        if (index > 0 && stop.requested()) return;
        const auto [ticket, task] = places[index];
        ticket->outcomes[task] = owner_.run(*ticket->batch, ticket->batch->tasks[task], stop);
      });
      return fresh;
    }

   private:
    CpuBackend& owner_;
  };

  Outcome run(const Batch& batch, const Task& task, const Stop& stop) {
    if (batch.is_generation())
      return cpu::run_generation(
          batch, task, [&](const Batch& part, const Task& one) { return run(part, one, stop); }, threads_,
          stop);
    return batch.graph->visit([&]<class A>(const Csr<A>&) {
      return std::get<Engines<A>>(engines_).lend(
          [&](cpu::Engine<A>& engine) { return engine.run(batch, task, threads_, stop); });
    });
  }

  int threads_;
  ForEachArithmetic<std::tuple, Engines> engines_;
};

}  // namespace

std::unique_ptr<Backend> make_cpu_backend(int threads) {
  return std::make_unique<CpuBackend>(threads);
}

}  // namespace modcsa

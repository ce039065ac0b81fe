// A GPU with the CPU behind it, which does the small jobs and takes over after a fault.
#include <fmt/format.h>

#include <atomic>
#include <deque>
#include <mutex>

#include "cpu/backend.hpp"
#include "device/audit.hpp"
#include "device/select.hpp"
#include "kernels/gpu.hpp"

namespace modcsa {
namespace {

class Fallback final : public Backend {
 public:
  Fallback(std::unique_ptr<Backend> gpu, int threads, bool required, Notify notify)
      : gpu_(std::move(gpu)),
        cpu_(make_cpu_backend(threads)),
        threads_(threads),
        required_(required),
        notify_(std::move(notify)) {}

  [[nodiscard]] std::string name() const override { return (failed_ ? cpu_ : gpu_)->name(); }
  [[nodiscard]] Pace pace() const override { return (failed_ ? cpu_ : gpu_)->pace(); }
  std::unique_ptr<Queue> open_queue() override {
    return failed_ ? cpu_->open_queue() : std::make_unique<GuardedQueue>(*this);
  }

  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) override {
    std::vector<double> product;
    const bool ran = takes_field(graph, 1) && field_on_gpu([&] { product = gpu_->multiply(graph, vector); });
    return ran ? std::move(product) : cpu_->multiply(graph, vector);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means,
              const Meanwhile& meanwhile) override {
    if (!(takes_field(graph, sweeps.size()) &&
          field_on_gpu([&] { gpu_->anneal(graph, sweeps, means, meanwhile); })))
      cpu_->anneal(graph, sweeps, means, meanwhile);
  }

 private:
  class GuardedQueue final : public Queue {
   public:
    explicit GuardedQueue(Fallback& owner) : owner_(owner), queue_(owner.gpu_->open_queue()) {
      ++owner_.queues_;
    }
    GuardedQueue(const GuardedQueue&) = delete;
    GuardedQueue& operator=(const GuardedQueue&) = delete;
    ~GuardedQueue() override { --owner_.queues_; }

    std::vector<Ticket> advance(std::vector<Ticket> fresh, const Stop& stop) override {
      out_.insert(out_.end(), fresh.begin(), fresh.end());
      std::vector<Ticket> ended;
      const bool ran = owner_.on_gpu([&] {
        const std::scoped_lock lock(owner_.guard_);
        for (const Ticket& ticket : fresh) owner_.replay_once(*ticket.batch);
        ended = queue_->advance(std::move(fresh), stop);
        for (const Ticket& ticket : ended)
          owner_.audit_.check(*ticket.batch, {ticket.outcomes, ticket.batch->tasks.size()});
      });
      if (!ran) ended = run_earliest_on_cpu(stop);
      std::erase_if(out_, [&](const Ticket& ticket) {
        return std::ranges::count(ended, ticket.batch, &Ticket::batch) > 0;
      });
      return ended;
    }
    [[nodiscard]] Clock::time_point due() const override {
      return queue_ ? queue_->due() : Clock::time_point::max();
    }

   private:
    std::vector<Ticket> run_earliest_on_cpu(const Stop& stop) {
      queue_.reset();
      const auto count = std::min<std::ptrdiff_t>(std::ssize(out_), std::ptrdiff_t{4} * owner_.threads_);
      return owner_.cpu_->open_queue()->advance({out_.begin(), out_.begin() + count}, stop);
    }

    Fallback& owner_;
    std::unique_ptr<Queue> queue_;
    std::deque<Ticket> out_;
  };

  /// Beside a queue, the launches for a small graph would take the host longer than the sweeps themselves.
  [[nodiscard]] bool takes_field(const FieldGraph& graph, std::size_t sweeps) const {
    constexpr std::size_t kArcsOfSlice = 1U << 15U;
    return has_cusparse_ &&
           (queues_ == 0 || (sweeps > 1 && graph.slices.front().columns.size() >= kArcsOfSlice));
  }

  void replay_once(const Batch& batch) {
    const bool recombines = batch.is_generation() && batch.steps.front().action == Action::kRecombine;
    if (!std::exchange(replayed_[recombines ? 2 : batch.is_generation() ? 1 : 0], true))
      replay_small_task(batch, *gpu_, *cpu_);
  }

  /// The tasks of a queue may have all the memory for now, and that is no fault of the GPU.
  template <class Call>
  bool field_on_gpu(const Call& call) {
    bool fits = true;
    const bool ran = on_gpu([&] {
      try {
        call();
      } catch (const OutOfMemory&) {
        if (queues_ == 0) throw;
        fits = false;
      }
    });
    return ran && fits;
  }

  /// False if the CPU is to make the call instead.
  template <class Call>
  bool on_gpu(const Call& call) {
    if (failed_) return false;
    try {
      call();
      return true;
    } catch (const DeviceError& error) {
      const std::string cause = fmt::format("GPU {} failed: {}", gpu_->name(), error.what());
      if (required_) throw DeviceError(cause);
      if (dynamic_cast<const MissingLibrary*>(&error) == nullptr) {
        if (!failed_.exchange(true) && notify_)
          notify_(fmt::format("warning: {}. Going on on the CPU, to the same result.", cause));
      } else if (has_cusparse_.exchange(false) && notify_) {
        notify_(fmt::format("{}, so mean field runs on the CPU", error.what()));
      }
      return false;
    }
  }

  std::mutex guard_;
  std::unique_ptr<Backend> gpu_;
  std::unique_ptr<Backend> cpu_;
  int threads_;
  bool required_;
  Notify notify_;
  Audit audit_;
  bool replayed_[3] = {};  ///< Tasks, generations and recombinations.
  std::atomic<bool> failed_ = false;
  std::atomic<bool> has_cusparse_ = true;
  std::atomic<int> queues_ = 0;
};

}  // namespace

std::unique_ptr<Backend> with_cpu_fallback(std::unique_ptr<Backend> gpu, int threads, bool required,
                                           Notify notify) {
  return std::make_unique<Fallback>(std::move(gpu), threads, required, std::move(notify));
}

}  // namespace modcsa

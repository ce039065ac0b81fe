// One GPU as a back end.
#include <unistd.h>

#include <device_api.cuh>
#include <mutex>

#include "field.hpp"
#include "generation_pool.hpp"
#include "task_pool.hpp"

namespace modcsa {
namespace {

using gpu::check;

GpuInfo describe(int index) {
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, index), "asking for its properties");
  int kilohertz = 0;
  check(cudaDeviceGetAttribute(&kilohertz, cudaDevAttrClockRate, index), "asking for its clock");
  return {index,
          properties.name,
          10 * properties.major + properties.minor,
          properties.multiProcessorCount,
          properties.totalGlobalMem,
          properties.cooperativeLaunch != 0,
          std::max(kilohertz, 1)};
}

int count_gpus() {
  // The first call that reaches a driver ties CUDA to this process.
  static std::atomic<pid_t> owner = 0;
  if (owner != 0 && owner != getpid())
    throw DeviceError(
        "CUDA does not survive a fork, and the parent process has used it; start workers with spawn");
  // Streams that share one of the driver's eight usual queues hold each other up.
  if (owner == 0) setenv("CUDA_DEVICE_MAX_CONNECTIONS", "32", 0);
  int count = 0;
  check(cudaGetDeviceCount(&count), "counting the GPUs");
  owner = getpid();
  if (count == 0) check(cudaErrorNoDevice, "");
  return count;
}

struct Device : gpu::Device {
  gpu::Stream field_stream{card};
  std::list<std::shared_ptr<gpu::DeviceField>> fields{};  ///< The latest first.
  std::mutex guard{};
};

/// Gives one thread the device.
class Use {
 public:
  explicit Use(Device& device) : lock_(device.guard), current_(device.card.info.index) {
    check(current_.status(), "selecting it");
  }
  /// Leaves it to others during the call.
  void lend(const Meanwhile& call) {
    lock_.unlock();
    call();
    lock_.lock();
  }

 private:
  std::unique_lock<std::mutex> lock_;
  gpu::CurrentDevice current_;
};

class GpuQueue final : public Queue {
 public:
  explicit GpuQueue(Device& device)
      : device_(device),
        pools_(std::in_place, pool<Narrow>(), pool<Wide>(), pool<General>()),
        generations_(std::in_place, device) {}
  GpuQueue(const GpuQueue&) = delete;
  GpuQueue& operator=(const GpuQueue&) = delete;
  ~GpuQueue() override {
    const std::scoped_lock lock(device_.guard);
    const gpu::CurrentDevice current(device_.card.info.index);
    if (running_) static_cast<void>(cudaStreamSynchronize(device_.stream.handle()));
    pools_.reset();
    generations_.reset();
  }

  std::vector<Ticket> advance(std::vector<Ticket> fresh, const Stop& stop) override {
    for (const Ticket& ticket : fresh) push(ticket);
    const gpu::ProfilerRange range("advance");
    const Use use(device_);
    const auto for_each_pool = [&](const auto& call) {
      std::apply([&](auto&... pools) { (call(pools), ...); }, *pools_);
    };
    try {
      for_each_pool([](auto& pool) { pool.admit(); });
    } catch (const OutOfMemory&) {
      if (!device_.forget_members() && device_.card.load() == 0) throw;
    }
    // Generations want the host often. So a launch of tasks is then not waited for, and the caller gets its
    // turn after this long.
    constexpr std::chrono::microseconds kTurn(200);
    for (const auto until = Clock::now() + kTurn; generations_->busy();) {
      generations_->advance(stop, ended_);
      due_ = Clock::now() + kTurn;
      if (!running_ || device_.stream.is_idle()) break;
      if (!ended_.empty() || Clock::now() > until) return std::exchange(ended_, {});
    }
    if (running_) device_.stream.wait();
    const bool stopping = stop.requested();
    std::size_t slices = 0;
    running_ = true;
    for_each_pool([&](auto& pool) { slices += pool.launch(stopping); });
    running_ = slices > 0;
    const std::chrono::microseconds slice(1000 * device_.card.tuning.launch_cycles /
                                          device_.card.info.kilohertz);
    due_ = Clock::now() + (generations_->busy() ? kTurn : static_cast<int>(slices) * slice);
    for_each_pool([&](auto& pool) { pool.collect(stopping, ended_); });
    return std::exchange(ended_, {});
  }

  [[nodiscard]] Clock::time_point due() const override { return due_; }

 private:
  void push(const Ticket& ticket) {
    if (ticket.batch->tasks.empty()) return ended_.push_back(ticket);
    if (ticket.batch->is_generation()) return generations_->push(ticket);
    const SearchGraph& graph = *ticket.batch->graph;
    if (graph.is<Narrow>()) return std::get<gpu::TaskPool<Narrow>>(*pools_).push(ticket);
    if (graph.is<Wide>()) return std::get<gpu::TaskPool<Wide>>(*pools_).push(ticket);
    std::get<gpu::TaskPool<General>>(*pools_).push(ticket);
  }
  template <class A>
  gpu::TaskPool<A> pool() {
    return gpu::TaskPool<A>(device_.stream, &std::get<gpu::GraphCache<A>>(device_.graphs));
  }

  Device& device_;
  std::optional<ForEachDeviceArithmetic<std::tuple, gpu::TaskPool>> pools_;
  std::optional<gpu::GenerationPool> generations_;
  std::vector<Ticket> ended_;
  Clock::time_point due_;
  bool running_ = false;
};

class GpuBackend final : public Backend {
 public:
  GpuBackend(const GpuInfo& info, const GpuTuning& tuning) {
    const gpu::CurrentDevice current(info.index);
    check(current.status(), "selecting it");
    // These fail now, and not in mid-run, if there is no code for this architecture.
    gpu::prepare_task_kernel<Narrow>();
    gpu::prepare_task_kernel<Wide>();
    gpu::prepare_task_kernel<General>();
    device_.reset(new Device{{{info, tuning}}});  // NOLINT(modernize-make-unique): it is an aggregate.
  }
  GpuBackend(const GpuBackend&) = delete;
  GpuBackend& operator=(const GpuBackend&) = delete;
  ~GpuBackend() override {
    const gpu::CurrentDevice current(device_->card.info.index);
    device_.reset();
  }

  [[nodiscard]] std::string name() const override { return std::to_string(device_->card.info.index); }

  std::unique_ptr<Queue> open_queue() override { return std::make_unique<GpuQueue>(*device_); }
  std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector) override {
    const Use use(*device_);
    return field(graph)->multiply(vector);
  }
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means,
              const Meanwhile& meanwhile) override {
    Use use(*device_);
    field(graph)->anneal(graph, sweeps, means, [&] { use.lend(meanwhile); });
  }

 private:
  /// Several threads may be annealing by turns.
  std::shared_ptr<gpu::DeviceField> field(const FieldGraph& graph) {
    constexpr std::size_t kKept = 4;
    auto& fields = device_->fields;
    const auto found = std::ranges::find(fields, graph.identity, &gpu::DeviceField::identity);
    if (found != fields.end()) return *found;
    if (fields.size() == kKept) fields.pop_back();
    return fields.emplace_front(std::make_shared<gpu::DeviceField>(device_->field_stream, graph));
  }

  std::unique_ptr<Device> device_;
};

}  // namespace

std::string gpu_architectures() {
  return MODCSA_CUDA_ARCHITECTURES;
}

bool has_gpu_driver() {
  int version = 0;
  return cudaDriverGetVersion(&version) == cudaSuccess && version > 0;
}

std::vector<GpuInfo> list_gpus() {
  std::vector<GpuInfo> gpus(count_gpus());
  for (std::size_t index = 0; index < gpus.size(); ++index) gpus[index] = describe(static_cast<int>(index));
  return gpus;
}

std::unique_ptr<Backend> make_gpu_backend(int index, const GpuTuning& tuning) {
  if (const int count = count_gpus(); index >= count) {
    throw DeviceError("there is no GPU " + std::to_string(index) + "; the indices run from 0 to " +
                      std::to_string(count - 1));
  }
  return std::make_unique<GpuBackend>(describe(index), tuning);
}

}  // namespace modcsa

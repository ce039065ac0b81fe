// The tasks in flight on one GPU. Each launch takes all of them on for a slice of time. Tasks of any batch
// join and leave between launches, so none waits for the slowest.
#pragma once

#include <deque>
#include <list>
#include <optional>

#include "device_task.hpp"
#include "kernels/gpu.hpp"

namespace modcsa::gpu {

template <class A>
class TaskPool {
 public:
  /// Without a cache of graphs, every batch must come with its inputs.
  explicit TaskPool(Stream& stream, GraphCache<A>* graphs = nullptr)
      : stream_(stream),
        graphs_(graphs),
        info_(stream.card().info),
        tuning_(stream.card().tuning),
        most_tasks_(tuning_.tasks_of_multiprocessor * info_.multiprocessors) {}

  void push(const Ticket& ticket, std::optional<BatchInputs<A>> inputs = {}) {
    const auto batch =
        batches_.insert(batches_.end(), {ticket, std::move(inputs), ticket.batch->tasks.size()});
    for (std::size_t task = 0; task < batch->left; ++task) waiting_.push_back({batch, task});
  }

  /// Gives waiting tasks their memory, as far as there is any. A launch may be running.
  void admit() {
    while (!waiting_.empty() && active_.size() < most_tasks_ && !full_) {
      const Place place = waiting_.front();
      const Batch& batch = *place.batch->ticket.batch;
      try {
        if (!place.batch->inputs) place.batch->inputs = BatchInputs<A>::from_host(stream_, *graphs_, batch);
        const double room = tuning_.room_for_levels;
        active_.push_back(
            {place, DeviceTask<A>(stream_, batch, *place.batch->inputs, place.task, room), room});
      } catch (const OutOfMemory&) {
        if (active_.empty()) throw;
        full_ = true;
        return;
      }
      waiting_.pop_front();
    }
  }

  /// With no launch running: sets aside the tasks that have ended, and launches the others. Returns how many
  /// slices of time that takes.
  std::size_t launch(bool stopping) {
    for (auto task = active_.begin(); task != active_.end();) {
      const Status status = task->device.state()->status;
      full_ = full_ && status != Status::kDone && status != Status::kOutOfRoom;
      if (status == Status::kDone) {
        task->device.leave_device();
        done_.splice(done_.end(), active_, task++);
      } else if (status == Status::kOutOfRoom) {
        tuning_.room_for_levels = std::max(tuning_.room_for_levels, 1.5 * task->room);
        waiting_.push_front(task->place);
        task = active_.erase(task);
      } else {
        ++task;
      }
    }
    if (active_.empty()) return 0;
    if (list_.size() < active_.size()) list_ = Buffer<TaskState<A>*>(stream_, most_tasks_, Memory::kPinned);
    // A kernel writes the states that this choice reads, so all of it comes before the first launch. The
    // tasks that take a block each are listed from the front, and those that take the whole grid from the
    // back.
    std::size_t count = 0;
    std::size_t grids = active_.size();
    for (const Active& task : active_) list_.data()[spreads(task) ? --grids : count++] = task.device.state();
    const Stream::Span span(stream_, &GpuTimes::kernels);
    Launch launch{tuning_.launch_cycles, tuning_.spread == GpuTuning::Spread::kAlways ? 0 : kCrowdedWindow,
                  grid_level(), false, stopping};
    if (count > 0) launch_tasks<A>(stream_, list_.data(), static_cast<unsigned>(count), launch);
    launch.spread = true;
    for (std::size_t place = active_.size(); place-- > count;) {
      launch_tasks<A>(stream_, list_.data() + place,
                      std::min({info_.multiprocessors, tuning_.most_blocks, int{kMostBlocksOfGrid}}), launch);
    }
    return (count + info_.multiprocessors - 1) / info_.multiprocessors + active_.size() - count;
  }

  /// Hands out what `launch` set aside. Once stopping, it drops the tasks that have not begun.
  void collect(bool stopping, std::vector<Ticket>& ended) {
    const auto finish = [&](const Place& place) {
      if (--place.batch->left > 0) return;
      ended.push_back(place.batch->ticket);
      batches_.erase(place.batch);
    };
    for (; !done_.empty(); done_.pop_front()) {
      const Place& place = done_.front().place;
      place.batch->ticket.outcomes[place.task] = done_.front().device.outcome();
      finish(place);
    }
    for (; stopping && !waiting_.empty() && waiting_.back().task > 0; waiting_.pop_back())
      finish(waiting_.back());
  }

 private:
  /// From this many arcs, a window repays the barriers of a grid.
  static constexpr std::uint32_t kCrowdedWindow = 2048;

  struct Flight {
    Ticket ticket;
    std::optional<BatchInputs<A>> inputs;
    std::size_t left;
  };
  struct Place {
    typename std::list<Flight>::iterator batch;
    std::size_t task;
  };
  struct Active {
    Place place;
    DeviceTask<A> device;
    double room;
  };

  /// The arcs from which a level takes the whole device, or kNone if the layout does not depend on levels.
  [[nodiscard]] std::uint32_t grid_level() const {
    const bool by_size = info_.cooperative && tuning_.spread == GpuTuning::Spread::kBySize;
    if (!by_size || is_alone()) return kNone;
    // Grids run one after another and blocks side by side, so the more tasks there are, the less a grid pays.
    // A whole device is worth about 32 blocks.
    const std::size_t load = stream_.card().load();
    return static_cast<std::uint32_t>(
        std::min<std::size_t>(tuning_.grid_level, kWorthAGrid * load * (16 + load) / 32));
  }
  [[nodiscard]] bool is_alone() const { return stream_.card().load() == 1; }
  [[nodiscard]] bool spreads(const Active& task) const {
    if (!info_.cooperative || tuning_.spread == GpuTuning::Spread::kNever) return false;
    if (tuning_.spread == GpuTuning::Spread::kAlways) return true;
    if (!is_alone()) return task.device.state()->wants_grid(grid_level());
    const Batch& batch = *task.place.batch->ticket.batch;
    const std::size_t arcs = task.place.batch->inputs->graph->arcs.size();
    return arcs >= kWorthAGrid || (!batch.steps.empty() && arcs >= batch.steps.front().large_level);
  }

  Stream& stream_;
  GraphCache<A>* graphs_;
  const GpuInfo& info_;
  GpuTuning& tuning_;
  std::size_t most_tasks_;
  bool full_ = false;  ///< Until a task gives its memory back.
  std::list<Flight> batches_;
  std::deque<Place> waiting_;
  std::list<Active> active_;
  std::list<Active> done_;
  Buffer<TaskState<A>*> list_;
};

}  // namespace modcsa::gpu

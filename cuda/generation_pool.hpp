// The generations in flight on one GPU. Each has a stream of its own, and one host thread serves them all.
#pragma once

#include <deque>
#include <list>

#include "levels.hpp"
#include "support/job.hpp"

namespace modcsa::gpu {

/// What the generations on one graph share.
template <class A>
struct WholeGraph {
  std::uint64_t identity;
  Score heat;
  LaneScale scale;
  LevelGraph<A> graph;
};

/// All that one GPU holds.
struct Device {
  Card card;
  Stream stream{card};
  std::list<Stream> idle_streams{};
  ForEachDeviceArithmetic<std::tuple, GraphCache> graphs{};
  std::tuple<std::shared_ptr<const WholeGraph<Narrow>>, std::shared_ptr<const WholeGraph<Wide>>> latest{};
  /// The banks' partitions. One is entered only once its stream has been idle, so any stream may read it.
  std::map<std::weak_ptr<const void>, DeviceLabels, std::owner_less<>> members{};

  /// For want of memory. False if there were none.
  bool forget_members() { return !std::exchange(members, {}).empty(); }
};

class GenerationPool {
 public:
  explicit GenerationPool(Device& device) : device_(device) {}
  GenerationPool(const GenerationPool&) = delete;
  GenerationPool& operator=(const GenerationPool&) = delete;
  ~GenerationPool();

  void push(const Ticket& ticket);
  /// Takes each generation whose stream is idle to its next wait, and begins as many more as there is room
  /// for.
  void advance(const Stop& stop, std::vector<Ticket>& ended);
  [[nodiscard]] bool busy() const { return !tickets_.empty(); }

 private:
  struct Open {
    Ticket ticket;
    std::size_t left;
  };
  struct Place {
    std::list<Open>::iterator batch;
    std::size_t task;
  };
  struct Flight {
    Place place;
    std::shared_ptr<const void> token;
    std::list<Stream> stream{};  ///< One.
    std::coroutine_handle<> sleeper{};
    std::optional<Job<Outcome>> job{};
  };

  template <class A>
  Job<Outcome> generation(Flight& flight);
  void begin(Flight& flight);
  void end(Flight& flight, std::vector<Ticket>& ended);
  void free_stream(Flight& flight);

  Device& device_;
  Stop stop_;
  /// A GPU has at most 32 queues for its streams. Fewer fit its memory if the graph is large.
  std::size_t most_ = 32;
  std::list<Open> tickets_;
  std::deque<Place> waiting_;
  std::list<Flight> flights_;
};

}  // namespace modcsa::gpu

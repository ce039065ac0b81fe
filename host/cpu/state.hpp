#pragma once

#include <vector>

#include "kernels/csr.hpp"
#include "kernels/partition.hpp"
#include "kernels/quench_rules.hpp"
#include "support/pool.hpp"

namespace modcsa::cpu {

/// Sums weights by label, in time proportional to the arcs added. Sums are zero between uses.
template <class A>
struct Tally {
  std::vector<typename A::Weight> sums;
  Scratch<Label> touched;

  void reserve(Label labels) {
    if (sums.size() >= labels) return;
    sums.resize(labels);
    resize_discarding(touched, std::size_t{labels} + 1);
  }
  /// Adds a row, and returns the new number of touched labels.
  MODCSA_INLINE std::uint32_t add(std::span<const Arc<A>> arcs, const Label* labels, std::uint32_t count) {
    typename A::Weight* const sum = sums.data();
    Label* const list = touched.data();
    for (const Arc<A> arc : arcs) {
      const Label label = labels[arc.head];
      const auto before = sum[label];
      list[count] = label;
      count += before == 0 ? 1 : 0;
      sum[label] = before + arc.weight;
    }
    return count;
  }
};

/// One partition at one level of a graph.
template <class A>
struct State {
  struct Volume {
    typename A::Mass frozen;  ///< At the start of the window.
    typename A::Mass live;
  };
  struct Change {
    NodeId node;
    Label from;
  };

  const Csr<A>* graph = nullptr;
  Coefficients terms{};  ///< The step's.
  std::vector<Label> labels;
  Scratch<Volume> volumes;
  std::vector<std::uint8_t> awake;  ///< Padded to whole windows.
  Label next_label = 0;
  Label capacity = 0;

  Score gained = 0;  ///< The change of score by the moves made.
  bool in_trial = false;
  std::vector<Change> journal;  ///< The moves of the trial.
  std::uint64_t visits = 0;
  std::uint64_t arcs = 0;

  void sleep_all() { awake.assign(std::size_t{graph->nodes()} + window_size(graph->nodes(), 0), 0); }
  void wake_all() {
    sleep_all();
    std::fill_n(awake.begin(), graph->nodes(), 1);
  }
  Label fresh_label() {
    volumes[next_label] = {};
    return next_label++;
  }
  /// Moves a node outside any window.
  void relabel(NodeId node, Label to) {
    Volume& from = volumes[labels[node]];
    from.frozen = from.live = from.live - graph->masses[node];
    volumes[to].frozen = volumes[to].live = volumes[to].live + graph->masses[node];
    labels[node] = to;
  }
  /// Makes the labels canonical and rebuilds the volumes.
  void compact(std::vector<Label>& table) {
    next_label = renumber(labels, next_label, table);
    capacity = label_capacity(graph->nodes());
    resize_discarding(volumes, capacity);
    std::fill_n(volumes.begin(), next_label, Volume{});
    for (NodeId node = 0; node < graph->nodes(); ++node) {
      auto& volume = volumes[labels[node]].live;
      volume = volume + graph->masses[node];
    }
    for (Label label = 0; label < next_label; ++label) volumes[label].frozen = volumes[label].live;
  }
};

/// The threads that may share one partition, with a tally for each.
template <class A>
class Crew {
 public:
  void prepare(int threads, Label labels) {
    threads_ = threads;
    labels_ = labels;
    if (static_cast<int>(tallies_.size()) < threads) tallies_.resize(threads);
  }
  /// A worker's tally takes no memory until it has joined in.
  Tally<A>& tally(int worker) {
    tallies_[worker].reserve(labels_);
    return tallies_[worker];
  }
  /// The bound on worker indices, or 1 if no other thread is free or the work would not repay waking it.
  [[nodiscard]] int threads_for(std::size_t arcs) const {
    return threads_ > 1 && arcs >= kArcsWorthSharing && idle_threads() > 0 ? threads_ : 1;
  }

 private:
  static constexpr std::size_t kArcsWorthSharing = 1U << 15U;
  std::vector<Tally<A>> tallies_;
  int threads_ = 1;
  Label labels_ = 0;
};

inline constexpr std::size_t kNodeGrain = 1024;

}  // namespace modcsa::cpu

#pragma once

#include <utility>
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
      sum[label] = A::kGeneral ? (before + 2 * arc.weight) | 1 : before + arc.weight;
    }
    return count;
  }
  /// Signed weights may cancel, so their sums carry a low bit that keeps them from zero.
  static MODCSA_INLINE typename A::Weight link(typename A::Weight sum) {
    return A::kGeneral ? sum >> 1 : sum;
  }
};

/// One partition at one level of a graph.
template <class A>
struct State {
  using Cell = typename A::Cell;
  using Mass = typename A::Mass;
  struct Change {
    NodeId node;
    Label from;
  };

  const Csr<A>* graph = nullptr;
  typename A::Terms terms{};  ///< The step's.
  std::vector<Label> labels;
  Scratch<Cell> volumes;            ///< Two rows a label: at the start of the window, and now.
  std::vector<std::uint8_t> awake;  ///< Padded to whole windows.
  Label next_label = 0;
  Label room = 0;      ///< For labels.
  Label capacity = 0;  ///< Of that, what the operation may use.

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
  /// Wakes just the nodes whose label differs from `before`.
  void wake_changed(const std::vector<Label>& before) {
    sleep_all();
    std::transform(before.begin(), before.end(), labels.begin(), awake.begin(), std::not_equal_to());
  }
  [[nodiscard]] Mass frozen(Label label) const {
    return A::at(terms, volumes.data(), 2 * std::size_t{label});
  }
  [[nodiscard]] Mass live(Label label) const {
    return A::at(terms, volumes.data(), 2 * std::size_t{label} + 1);
  }
  void freeze(Label label) {
    std::copy_n(live_row(label), A::width(terms), live_row(label) - A::width(terms));
  }
  Label fresh_label() {
    std::fill_n(live_row(next_label) - A::width(terms), 2 * A::width(terms), Cell{});
    return next_label++;
  }
  /// Moves a node within a window.
  void move(NodeId node, Label to) {
    const Mass mass = graph->mass(node);
    remove_mass<A>(terms, live_row(std::exchange(labels[node], to)), mass);
    add_mass<A>(terms, live_row(to), mass);
  }
  /// Moves a node outside any window.
  void relabel(NodeId node, Label to) {
    const Label from = labels[node];
    move(node, to);
    freeze(from);
    freeze(to);
  }
  /// Makes the labels canonical and rebuilds the volumes.
  void compact(std::vector<Label>& table) {
    next_label = renumber(labels, next_label, table);
    room = label_capacity(graph->nodes());
    const std::size_t cells = std::size_t{2} * A::width(terms);
    resize_discarding(volumes, room * cells);
    std::fill_n(volumes.begin(), next_label * cells, Cell{});
    for (NodeId node = 0; node < graph->nodes(); ++node)
      add_mass<A>(terms, live_row(labels[node]), graph->mass(node));
    for (Label label = 0; label < next_label; ++label) freeze(label);
  }

 private:
  Cell* live_row(Label label) { return row_at<A>(terms, volumes.data(), 2 * std::size_t{label} + 1); }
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

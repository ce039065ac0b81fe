#pragma once

#include <utility>
#include <vector>

#include "kernels/csr.hpp"
#include "kernels/partition.hpp"
#include "kernels/quench_rules.hpp"
#include "kernels/score.hpp"

namespace modcsa::cpu {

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
  [[nodiscard]] MODCSA_INLINE Mass frozen(Label label) const { return frozen(terms, volumes.data(), label); }
  static MODCSA_INLINE Mass frozen(const typename A::Terms& terms, const Cell* volumes, Label label) {
    return A::at(terms, volumes, 2 * std::size_t{label});
  }
  [[nodiscard]] Mass live(Label label) const {
    return A::at(terms, volumes.data(), 2 * std::size_t{label} + 1);
  }
  MODCSA_INLINE void prefetch_volume(Label label) const {
    __builtin_prefetch(&volumes[2 * std::size_t{label} * A::width(terms)]);
  }
  /// Repeats a move of the last window in the frozen volumes.
  void freeze(Change move) {
    const Mass mass = graph->mass(move.node);
    A::remove(terms, frozen_row(move.from), mass);
    A::add(terms, frozen_row(labels[move.node]), mass);
  }
  Label fresh_label() {
    std::fill_n(frozen_row(next_label), 2 * A::width(terms), Cell{});
    return next_label++;
  }
  /// Moves a node within a window.
  void move(NodeId node, Label to) {
    const Mass mass = graph->mass(node);
    A::remove(terms, live_row(std::exchange(labels[node], to)), mass);
    A::add(terms, live_row(to), mass);
  }
  /// Moves a node outside any window.
  void relabel(NodeId node, Label to) {
    const Label from = labels[node];
    move(node, to);
    freeze({node, from});
  }
  /// Takes a node's mass into both of a label's volumes, or out of them.
  void book(NodeId node, Label label, bool joins) {
    for (Cell* const row : {frozen_row(label), live_row(label)})
      joins ? A::add(terms, row, graph->mass(node)) : A::remove(terms, row, graph->mass(node));
  }
  /// Makes the labels canonical and rebuilds the volumes.
  void compact(Scratch<Label>& table, int threads) {
    next_label = renumber(labels, next_label, table, threads);
    room = label_capacity(graph->nodes());
    resize_discarding(volumes, std::size_t{room} * 2 * A::width(terms));
    parallel_each(threads, next_label, [&](std::size_t label) { clear_row<A>(terms, live_row(label)); });
    add_masses(*graph, labels.data(), next_label, threads, [&](Label label) { return live_row(label); });
    parallel_each(threads, next_label, [&](std::size_t label) {
      for (std::uint32_t column = 0; column < A::width(terms); ++column)
        frozen_row(label)[column] = live_row(label)[column];
    });
  }

 private:
  Cell* frozen_row(Label label) { return row_at<A>(terms, volumes.data(), 2 * std::size_t{label}); }
  Cell* live_row(Label label) { return row_at<A>(terms, volumes.data(), 2 * std::size_t{label} + 1); }
};

}  // namespace modcsa::cpu

// The host's scratch for summing rows by label, in time proportional to the arcs added.
#pragma once

#include <vector>

#include "kernels/csr.hpp"

namespace modcsa {

/// Zero stands for a label that no arc has led to. Signed weights may cancel, so their sums carry a low bit.
template <class A>
struct LinkSum {
  using Weight = typename A::Weight;

  static MODCSA_INLINE Weight plus(Weight sum, Weight weight) {
    return A::kGeneral ? (sum + 2 * weight) | 1 : sum + weight;
  }
  static MODCSA_INLINE Weight link(Weight sum) { return A::kGeneral ? sum >> 1 : sum; }
};

/// With an entry for every label: the quickest while those are few enough to stay in the cache.
template <class A>
class Tally {
 public:
  using Weight = typename A::Weight;

  void reserve(Label labels) {
    if (sums_.size() >= labels) return;
    sums_.resize(labels);
    resize_discarding(touched_, std::size_t{labels} + 1);
  }
  MODCSA_INLINE void add(ArcRow<Weight> row, const Label* labels) {
    Weight* const sums = sums_.data();
    Label* const touched = touched_.data();
    std::size_t count = count_;
    row.for_each([&](Arc<A> arc) {
      const Label label = labels[arc.head];
      const Weight before = sums[label];
      touched[count] = label;
      count += before == 0 ? 1 : 0;
      sums[label] = LinkSum<A>::plus(before, arc.weight);
    });
    count_ = count;
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] MODCSA_INLINE bool has(Label label) const { return sums_[label] != 0; }
  [[nodiscard]] MODCSA_INLINE Weight link(Label label) const { return LinkSum<A>::link(sums_[label]); }
  /// Calls visit(label, link) on the labels in the order in which they came, and forgets them.
  template <class Visit>
  MODCSA_INLINE void drain(const Visit& visit) {
    Weight* const sums = sums_.data();
    for (const Label label : std::span(touched_.data(), std::exchange(count_, 0)))
      visit(label, LinkSum<A>::link(std::exchange(sums[label], 0)));
  }

 private:
  std::vector<Weight> sums_;
  Scratch<Label> touched_;
  std::size_t count_ = 0;
};

/// The same in a hash table that suits the rows at hand, so that it stays in the nearest cache however many
/// labels there are.
template <class A>
class HashedTally {
 public:
  using Weight = typename A::Weight;

  void reserve(Label labels) { most_slots_ = std::max(std::bit_ceil(std::size_t{labels}), kLeastSlots); }
  MODCSA_INLINE void add(ArcRow<Weight> row, const Label* labels) {
    if (kSlotsOfLabel * (count_ + row.size()) > slots_ && slots_ < most_slots_) grow(count_ + row.size());
    Cell* const cells = cells_.data();
    std::uint32_t* const touched = touched_.data();
    const std::size_t mask = slots_ - 1;
    std::size_t count = count_;
    row.for_each([&](Arc<A> arc) {
      const Label label = labels[arc.head];
      const std::size_t slot = find(cells, mask, label);
      const Weight before = cells[slot].sum;
      touched[count] = static_cast<std::uint32_t>(slot);
      count += before == 0 ? 1 : 0;
      cells[slot] = {label, LinkSum<A>::plus(before, arc.weight)};
    });
    count_ = count;
  }

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] MODCSA_INLINE bool has(Label label) const { return sum_of(label) != 0; }
  [[nodiscard]] MODCSA_INLINE Weight link(Label label) const { return LinkSum<A>::link(sum_of(label)); }
  template <class Visit>
  MODCSA_INLINE void drain(const Visit& visit) {
    Cell* const cells = cells_.data();
    for (const std::uint32_t slot : std::span(touched_.data(), std::exchange(count_, 0)))
      visit(cells[slot].label, LinkSum<A>::link(std::exchange(cells[slot].sum, 0)));
    slots_ = kLeastSlots;
  }

 private:
  struct Cell {
    Label label;
    Weight sum;
  };
  /// A collision is a mispredicted branch, so the table is kept nearly empty.
  static constexpr std::size_t kSlotsOfLabel = 16;
  static constexpr std::size_t kLeastSlots = 2048;

  /// Labels that lie close together never collide. The stride of the probes parts runs that do.
  static MODCSA_INLINE std::size_t find(const Cell* cells, std::size_t mask, Label label) {
    std::size_t slot = label & mask;
    while (is_taken(cells[slot], label))
      [[unlikely]] slot = (slot + (label * 0x9E3779B1U >> 12U | 1U)) & mask;
    return slot;
  }
  /// One test and not two, of which the first would be unpredictable.
  static MODCSA_INLINE bool is_taken(Cell cell, Label label) {
    return std::uint64_t{cell.label ^ label} * (A::kGeneral ? cell.sum & 1 : cell.sum != 0) != 0;
  }
  [[nodiscard]] MODCSA_INLINE Weight sum_of(Label label) const {
    return cells_[find(cells_.data(), slots_ - 1, label)].sum;
  }

  /// By a good deal, since it moves every label that it holds.
  __attribute__((noinline)) void grow(std::size_t labels) {
    held_.clear();
    for (const std::uint32_t slot : std::span(touched_).first(count_))
      held_.push_back(std::exchange(cells_[slot], {}));
    slots_ = std::min(std::bit_ceil(kSlotsOfLabel * labels) * (count_ > 0 ? 2 : 1), most_slots_);
    cells_.resize(std::max(cells_.size(), slots_));
    touched_.resize(cells_.size() + 1);
    for (std::size_t index = 0; index < count_; ++index) {
      touched_[index] = static_cast<std::uint32_t>(find(cells_.data(), slots_ - 1, held_[index].label));
      cells_[touched_[index]] = held_[index];
    }
  }

  std::vector<Cell> cells_ = std::vector<Cell>(kLeastSlots);
  Scratch<std::uint32_t> touched_ = Scratch<std::uint32_t>(kLeastSlots + 1);
  std::vector<Cell> held_;
  std::size_t count_ = 0;
  std::size_t slots_ = kLeastSlots;
  std::size_t most_slots_ = kLeastSlots;  ///< With which no two labels collide.
};

}  // namespace modcsa

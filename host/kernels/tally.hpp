// The host's scratch for summing a row by label.
#pragma once

#include <vector>

#include "kernels/csr.hpp"
#include "support/pool.hpp"

namespace modcsa {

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

/// The threads that may share one partition, with a tally for each.
template <class A>
class Workers {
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

}  // namespace modcsa

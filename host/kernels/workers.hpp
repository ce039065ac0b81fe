// The threads that may share one partition.
#pragma once

#include "kernels/tally.hpp"
#include "support/parallel.hpp"

namespace modcsa {

/// The bound on worker indices, or 1 if no other thread is free or the work would not repay waking it.
inline int threads_for(int threads, std::size_t arcs) {
  constexpr std::size_t kArcsWorthSharing = 1U << 15U;
  return threads > 1 && arcs >= kArcsWorthSharing && idle_threads() > 0 ? threads : 1;
}

/// The nodes of one share of a loop over rows: about 50 microseconds of work, whatever their degrees.
template <class A>
std::size_t row_grain(const Csr<A>& graph) {
  constexpr std::size_t kArcsOfShare = 1U << 14U;
  return 1 + kArcsOfShare * graph.nodes() / (graph.arcs.size() + 2 * std::size_t{graph.nodes()});
}

/// Their scratch, each on cache lines of its own.
template <class A>
class Workers {
 public:
  struct alignas(64) Worker {
    Tally<A> tally;
    HashedTally<A> hashed;
    Scratch<Arc<A>> offers;

    /// Calls use(tally) with the one that suits labels below this bound. Unless the heads are scattered, the
    /// labels in use at any time are few.
    template <class Use>
    MODCSA_INLINE void with_tally(Label labels, bool scattered, const Use& use) {
      constexpr std::size_t kMostDirectBytes = 256U << 10U;
      if (!scattered || labels * sizeof(typename A::Weight) <= kMostDirectBytes) {
        tally.reserve(labels);
        use(tally);
      } else {
        hashed.reserve(labels);
        use(hashed);
      }
    }
  };

  void prepare(int threads) {
    threads_ = threads;
    if (static_cast<int>(workers_.size()) < threads) workers_.resize(threads);
  }
  Worker& operator[](int worker) { return workers_[worker]; }
  [[nodiscard]] int threads_for(std::size_t arcs) const { return modcsa::threads_for(threads_, arcs); }

 private:
  std::vector<Worker> workers_;
  int threads_ = 1;
};

}  // namespace modcsa

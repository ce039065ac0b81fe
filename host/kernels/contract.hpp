// Contraction on the host: each piece becomes a node, and the arcs between two pieces one arc.
#pragma once

#include <cstring>

#include "kernels/partition.hpp"
#include "kernels/tally.hpp"
#include "support/buckets.hpp"
#include "support/parallel.hpp"

namespace modcsa {

SearchGraph contract(const SearchGraph& graph, const Partition& pieces, int threads);

/// Keeps its scratch from one contraction to the next.
template <class A>
class Contractor {
 public:
  void contract(const Csr<A>& fine, const Partition& pieces, Workers<A>& workers, Csr<A>& coarse) {
    sort_into_buckets(pieces.count, starts_, members_, [&](const auto& add) {
      for (NodeId node = 0; node < fine.nodes(); ++node) add(pieces.labels[node], node);
    });
    coarse.terms = fine.terms;
    resize_discarding(coarse.masses, std::size_t{pieces.count} * A::width(fine.terms));
    resize_discarding(coarse.offsets, std::size_t{pieces.count} + 1);
    resize_discarding(coarse.arcs, fine.arcs.size());
    coarse.offsets[0] = 0;
    const int threads = workers.threads_for(fine.arcs.size());
    divide(fine, pieces, threads > 1 ? std::min(threads, idle_threads() + 1) : 1);
    parallel_for(threads, shares_.size(), [&](std::size_t index, int worker) {
      build_rows(fine, pieces, shares_[index], workers.tally(worker), coarse);
    });
    ArcIndex end = 0;
    for (const Share& share : shares_) {
      if (share.room != end) {
        std::memmove(coarse.arcs.data() + end, coarse.arcs.data() + share.room,
                     share.written * sizeof(Arc<A>));
        for (Label piece = share.first; piece < share.last; ++piece)
          coarse.offsets[piece + 1] -= share.room - end;
      }
      end += share.written;
    }
    release_pages(coarse.arcs.data() + end, (coarse.arcs.size() - end) * sizeof(Arc<A>));
    coarse.arcs.resize(end);
  }

 private:
  /// One thread's pieces. It writes their rows from `room` on, where they fit whatever the others write.
  struct Share {
    Label first;
    Label last;
    ArcIndex room;
    ArcIndex written;
  };

  void divide(const Csr<A>& fine, const Partition& pieces, int threads) {
    shares_.assign(1, {0, pieces.count, 0, 0});
    ArcIndex arcs = 0;
    for (Label piece = 0; piece < pieces.count && static_cast<int>(shares_.size()) < threads; ++piece) {
      if (arcs >= fine.arcs.size() * shares_.size() / threads) {
        shares_.back().last = piece;
        shares_.push_back({piece, pieces.count, arcs, 0});
      }
      for (NodeId index = starts_[piece]; index < starts_[piece + 1]; ++index) {
        arcs += static_cast<ArcIndex>(fine.neighbours(members_[index]).size());
      }
    }
  }

  void build_rows(const Csr<A>& fine, const Partition& pieces, Share& share, Tally<A>& tally,
                  Csr<A>& coarse) const {
    Arc<A>* const arcs = coarse.arcs.data();
    auto* const sums = tally.sums.data();
    const NodeId last_member = fine.nodes() - 1;
    ArcIndex end = share.room;
    for (Label piece = share.first; piece < share.last; ++piece) {
      auto* const mass = row_at<A>(fine.terms, coarse.masses.data(), piece);
      clear_row<A>(fine.terms, mass);
      std::uint32_t count = 0;
      sums[piece] = 1;  // Keeps the piece itself off the list; the total weight leaves room for one more.
      for (NodeId index = starts_[piece]; index < starts_[piece + 1]; ++index) {
        __builtin_prefetch(&fine.offsets[members_[std::min(index + 8, last_member)]]);
        __builtin_prefetch(fine.arcs.data() + fine.offsets[members_[std::min(index + 4, last_member)]]);
        A::add(fine.terms, mass, fine.mass(members_[index]));
        count = tally.add(fine.neighbours(members_[index]), pieces.labels.data(), count);
      }
      for (std::uint32_t index = 0; index < count; ++index) {
        const Label head = tally.touched[index];
        arcs[end++] = {head, Tally<A>::link(sums[head])};
        sums[head] = 0;
      }
      sums[piece] = 0;
      A::seal(fine.terms, mass);
      coarse.offsets[piece + 1] = end;
    }
    share.written = end - share.room;
  }

  std::vector<NodeId> starts_;
  Scratch<NodeId> members_;
  std::vector<Share> shares_;
};

}  // namespace modcsa

// Contraction on the host: each piece becomes a node, and the arcs between two pieces one arc.
#pragma once

#include "kernels/lookahead.hpp"
#include "kernels/partition.hpp"
#include "kernels/workers.hpp"
#include "support/buckets.hpp"

namespace modcsa {

SearchGraph contract(const SearchGraph& graph, const Partition& pieces, int threads);

/// Keeps its scratch from one contraction to the next.
template <class A>
class Contractor {
 public:
  void contract(const Csr<A>& fine, const Partition& pieces, Workers<A>& workers, Csr<A>& coarse) {
    const int threads = workers.threads_for(fine.arcs.size());
    sort_into_buckets(pieces.count, starts_, members_, fine.nodes(), threads,
                      [labels = pieces.labels.data()](std::size_t node, const auto& add) {
                        add(labels[node], static_cast<NodeId>(node));
                      });
    coarse.terms = fine.terms;
    resize_discarding(coarse.masses, std::size_t{pieces.count} * A::width(fine.terms));
    // Sums seldom outgrow the bits that fewer nodes set free, and only trying tells.
    if (!fine.arcs.packed() || !build(fine, pieces, workers, threads, true, coarse))
      build(fine, pieces, workers, threads, false, coarse);
  }

  /// Of the last contraction.
  [[nodiscard]] NodeId first_member(Label piece) const { return members_[starts_[piece]]; }

 private:
  /// What one thread has written, and the room that it has taken for its next rows.
  struct alignas(64) Writer {
    Extent room{};
    std::size_t written = 0;
    typename A::Weight heaviest = 1;
  };
  /// Threads take room in blocks. A row of more than a sixteenth of one takes its own, which bounds the gaps.
  static constexpr ArcIndex kBlock = 1U << 14U;

  /// False if the weights do not fit beside the heads.
  bool build(const Csr<A>& fine, const Partition& pieces, Workers<A>& workers, int threads, bool packed,
             Csr<A>& coarse) {
    const std::size_t most = std::min(fine.arcs.size(), std::size_t{pieces.count} * pieces.count);
    const std::size_t room = threads == 1 ? most : most + most / 15 + std::size_t{kBlock} * threads;
    coarse.arcs.lay_out(pieces.count, room, packed);
    writers_.assign(threads, {});
    if (threads == 1) writers_[0].room = {0, static_cast<ArcIndex>(room)};
    taken_ = 0;
    const Lookahead<A, Label> lookahead(fine, pieces.labels.data());
    const std::size_t grain = threads == 1 ? pieces.count : 1 + row_grain(fine) * pieces.count / fine.nodes();
    parallel_ranges(threads, pieces.count, grain, [&](std::size_t begin, std::size_t end, int worker) {
      workers[worker].with_tally(pieces.count, lookahead.scattered(), [&](auto& tally) {
        build_rows(fine, pieces, begin, end, lookahead, tally, writers_[worker], coarse);
      });
    });
    coarse.arcs.count = 0;
    for (const Writer& writer : writers_) coarse.arcs.count += writer.written;
    return std::ranges::all_of(
        writers_, [&](const Writer& writer) { return coarse.arcs.can_pack(writer.heaviest, pieces.count); });
  }

  template <class AnyTally>
  MODCSA_KERNEL void build_rows(const Csr<A>& fine, const Partition& pieces, std::size_t begin,
                                std::size_t end, const Lookahead<A, Label> lookahead, AnyTally& tally,
                                Writer& writer, Csr<A>& coarse) {
    const NodeId* const members = members_.data();
    const auto rows = fine.arcs.view();
    for (auto piece = static_cast<Label>(begin); piece < end; ++piece) {
      auto* const mass = row_at<A>(fine.terms, coarse.masses.data(), piece);
      clear_row<A>(fine.terms, mass);
      for (std::size_t index = starts_[piece], last = starts_[piece + 1]; index < last; ++index) {
        lookahead(index, members_.size(), [members](std::size_t place) { return members[place]; });
        A::add(fine.terms, mass, fine.mass(members[index]));
        tally.add(rows[members[index]], pieces.labels.data());
      }
      A::seal(fine.terms, mass);
      write_row(piece, tally, writer, coarse.arcs);
    }
  }

  template <class AnyTally>
  MODCSA_INLINE void write_row(Label piece, AnyTally& tally, Writer& writer, Arcs<typename A::Weight>& arcs) {
    const auto size = static_cast<ArcIndex>(tally.size());
    const bool fits = size <= writer.room.size();
    const bool apart = !fits && size > kBlock / 16;
    if (!fits && !apart) writer.room = take(kBlock);
    const ArcIndex begin = apart ? take(size).begin : writer.room.begin;
    std::size_t end = begin;
    std::uint32_t* const words = arcs.words.data();
    // The piece's link to itself is written over by the next one.
    if (arcs.packed()) {
      auto heaviest = writer.heaviest;
      tally.drain([&, head_bits = arcs.head_bits](Label head, auto weight) {
        words[end] = pack_arc(head, weight, head_bits);
        heaviest = std::max(heaviest, head == piece ? 1 : weight);
        end += head != piece ? 1 : 0;
      });
      writer.heaviest = heaviest;
    } else {
      tally.drain([&, weights = arcs.weights.data()](Label head, auto weight) {
        words[end] = head;
        weights[end] = weight;
        end += head != piece ? 1 : 0;
      });
    }
    arcs.rows[piece] = {begin, static_cast<ArcIndex>(end)};
    writer.written += end - begin;
    if (!apart) writer.room.begin = static_cast<ArcIndex>(end);
  }

  Extent take(ArcIndex size) {
    const ArcIndex begin = taken_.fetch_add(size);
    return {begin, begin + size};
  }

  Scratch<NodeId> starts_;
  Scratch<NodeId> members_;
  std::vector<Writer> writers_;
  std::atomic<ArcIndex> taken_ = 0;
};

/// Adds up the arcs of each pair that is linked more than once.
template <class A>
void merge_parallel_arcs(Csr<A>& csr, int threads) {
  Workers<A> workers;
  workers.prepare(threads);
  Csr<A> merged;
  Contractor<A>().contract(csr, singletons(csr.nodes()), workers, merged);
  csr = std::move(merged);
}

}  // namespace modcsa

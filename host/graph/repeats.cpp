// The one place where repeats, mirrored listings and zero weights are settled.
#include "graph/repeats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "graph/copies.hpp"
#include "support/buckets.hpp"
#include "support/machine.hpp"
#include "support/parallel.hpp"

namespace modcsa {
namespace {

/// A record within its row: twice the other node, plus one if it was listed from that node.
struct PlainRecord {
  std::uint32_t code;
  [[nodiscard]] static double weight() { return 1; }
  auto operator<=>(const PlainRecord&) const = default;
};

struct WeightedRecord {
  std::uint32_t code;
  double value;
  [[nodiscard]] double weight() const { return value; }
  auto operator<=>(const WeightedRecord&) const = default;
};

template <class Record>
void sort_row(std::span<Record> row) {
  if constexpr (std::is_same_v<Record, PlainRecord>) {
    // Up to here an insertion sort without branches costs less than the mispredictions of any other.
    constexpr std::size_t kShortRow = 48;
    for (std::size_t next = 1; row.size() <= kShortRow && next < row.size(); ++next) {
      std::uint32_t sinking = row[next].code;
      for (std::size_t place = next; place > 0; --place) {
        const std::uint32_t before = row[place - 1].code;
        row[place].code = std::max(before, sinking);
        sinking = std::min(before, sinking);
      }
      row[0].code = sinking;
    }
    if (row.size() <= kShortRow) return;
  }
  std::sort(row.begin(), row.end());
}

/// The records of one pair of nodes.
struct Pair {
  struct Way {
    double weight = 0;
    std::uint64_t count = 0;
  };
  Edge edge;
  Way forwards{};
  Way backwards{};

  template <class Record>
  void add(const Record& record) {
    const std::uint32_t back = record.code % 2;
    forwards = {forwards.weight + (back == 0 ? record.weight() : 0), forwards.count + 1 - back};
    backwards = {backwards.weight + (back == 0 ? 0 : record.weight()), backwards.count + back};
  }
};

/// Records sorted by pair. Equal pairs are sorted by weight, so that sums do not depend on the listing's
/// order.
template <class Record>
class SortedRecords {
 public:
  SortedRecords(const EdgeList& list, bool directed, int threads) : threads_(threads) {
    const double* const weights = list.weights.empty() ? nullptr : list.weights.data();
    sort_into_buckets(list.nodes, starts_, records_, list.edges.size(), threads,
                      [edges = list.edges.data(), weights, directed](std::size_t index, const auto& add) {
                        if (weights != nullptr && weights[index] == 0) return;
                        const Edge edge = edges[index];
                        const bool forwards = directed || edge.source <= edge.target;
                        Record record{};
                        record.code = forwards ? 2 * edge.target : 2 * edge.source + 1;
                        if constexpr (std::is_same_v<Record, WeightedRecord>) record.value = weights[index];
                        add(forwards ? edge.source : edge.target, record);
                      });
    parallel_ranges(threads, list.nodes, kNodesOfShare, [&](std::size_t begin, std::size_t end, int) {
      for (std::size_t node = begin; node < end; ++node) {
        const std::span row(records_.data() + starts_[node], records_.data() + starts_[node + 1]);
        if (!std::is_sorted(row.begin(), row.end())) sort_row(row);
      }
    });
  }

  [[nodiscard]] std::size_t shares() const { return (starts_.size() - 1) / kNodesOfShare + 1; }

  /// Calls visit(total, pair) on the pairs of each share in order, with that share's entry of `totals`.
  template <class Total, class Visit>
  void for_each_pair(std::vector<Total>& totals, const Visit& visit) const {
    parallel_ranges(threads_, starts_.size() - 1, kNodesOfShare,
                    [&](std::size_t begin, std::size_t end, int) {
                      Total total = totals[begin / kNodesOfShare];
                      for (auto node = static_cast<std::uint32_t>(begin); node < end; ++node) {
                        for (std::size_t index = starts_[node], last = starts_[node + 1]; index < last;) {
                          Pair pair{{node, records_[index].code / 2}};
                          for (; index < last && records_[index].code / 2 == pair.edge.target; ++index)
                            pair.add(records_[index]);
                          visit(total, pair);
                        }
                      }
                      totals[begin / kNodesOfShare] = total;
                    });
  }

 private:
  static constexpr std::size_t kNodesOfShare = 4096;
  int threads_;
  Scratch<std::uint32_t> starts_;
  Scratch<Record> records_;
};

/// Whether it is listed both ways alike. A matrix that was computed may be symmetric but for `noise`.
bool is_mirrored(const Pair& pair, double noise) {
  const double gap = std::abs(pair.forwards.weight - pair.backwards.weight);
  const auto is_whole = [](double weight) { return weight == std::floor(weight); };
  return pair.edge.source == pair.edge.target || (pair.forwards.count == pair.backwards.count && gap == 0) ||
         (gap <= noise + 1e-6 * std::abs(pair.forwards.weight) &&
          !(is_whole(pair.forwards.weight) && is_whole(pair.backwards.weight)));
}

/// Returns the number of repeats merged.
template <class Record>
std::uint64_t merge_records(EdgeList& list, const GraphOptions& options) {
  struct Total {
    std::size_t pairs = 0;  ///< In the share, and then before its next pair.
    std::uint64_t merged = 0;
    bool mirrored = true;
  };
  const SortedRecords<Record> records(list, options.directed, threads_or_all(options.threads));
  double noise = 0;
  for (const double weight : list.weights) noise = std::max(noise, 1e-14 * std::abs(weight));
  std::vector<Total> totals(records.shares());
  records.for_each_pair(totals, [noise](Total& total, const Pair& pair) {
    ++total.pairs;
    total.mirrored = total.mirrored && is_mirrored(pair, noise);
  });
  const bool mirrored = !options.directed && std::ranges::all_of(totals, &Total::mirrored);
  if (list.states_direction && !options.directed && !mirrored && options.notify) {
    options.notify("one-way arcs are read as undirected (--directed keeps their direction)");
  }
  const bool weighted = std::is_same_v<Record, WeightedRecord> || options.repeats == Repeats::kSum;
  std::size_t pairs = 0;
  for (Total& total : totals) pairs += std::exchange(total.pairs, pairs);
  list.edges.resize(pairs);
  list.weights.resize(weighted ? pairs : 0);
  records.for_each_pair(totals, [&](Total& total, const Pair& pair) {
    const auto& [edge, forwards, backwards] = pair;
    const bool halved = mirrored && edge.source != edge.target;
    if (weighted)
      list.weights[total.pairs] =
          halved ? std::midpoint(forwards.weight, backwards.weight) : forwards.weight + backwards.weight;
    list.edges[total.pairs++] = edge;
    total.merged +=
        (halved ? std::max(forwards.count, backwards.count) : forwards.count + backwards.count) - 1;
  });
  std::uint64_t merged = 0;
  for (const Total& total : totals) merged += total.merged;
  if (merged > 0 && options.notify) {
    options.notify(fmt::format("merged {} repeated edge{}: {}", merged, merged == 1 ? "" : "s",
                               weighted
                                   ? "their weights add up"
                                   : "each pair counts once (--repeats sum makes the count its weight)"));
  }
  return merged;
}

}  // namespace

std::uint64_t merge_repeats(EdgeList& list, const GraphOptions& options) {
  const auto merge = [&] {
    return list.weights.empty() || options.unweighted ? merge_records<PlainRecord>(list, options)
                                                      : merge_records<WeightedRecord>(list, options);
  };
  const auto negative = [](double weight) { return weight < 0; };
  if (list.layers.empty() && std::ranges::none_of(list.weights, negative)) return merge();

  // For the time being, each layer and sign has nodes of its own.
  const std::uint32_t nodes = list.nodes;
  const std::vector<std::uint64_t> copies =
      make_copies(list, {}, [&](std::size_t edge, std::uint32_t node, int) {
        const std::uint32_t sign = !list.weights.empty() && list.weights[edge] < 0 ? 1 : 0;
        return key_of(2 * (list.layers.empty() ? 0 : list.layers[edge]) + sign, node);
      });
  const std::uint64_t merged = merge();
  list.nodes = nodes;
  list.weights.resize(list.edges.size(), 1);
  if (!list.layers.empty()) list.layers.resize(list.edges.size());
  for (std::size_t index = 0; index < list.edges.size(); ++index) {
    Edge& edge = list.edges[index];
    const std::uint32_t stratum = major_of(copies[edge.source]);
    if (!list.layers.empty()) list.layers[index] = stratum / 2;
    if (stratum % 2 == 1) list.weights[index] = -std::abs(list.weights[index]);
    edge = {minor_of(copies[edge.source]), minor_of(copies[edge.target])};
  }
  return merged;
}

}  // namespace modcsa

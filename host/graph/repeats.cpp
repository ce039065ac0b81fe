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

/// The records of one pair of nodes.
struct Pair {
  Edge edge;
  double weights[2];  ///< Listed forwards and backwards.
  std::uint64_t counts[2];
};

/// Records sorted by pair. Equal pairs are sorted by weight, so that sums do not depend on the listing's
/// order.
template <class Record>
class SortedRecords {
 public:
  SortedRecords(EdgeList& list, bool directed, int threads) {
    sort_into_buckets(list.nodes, starts_, records_, [&](const auto& add) {
      for (std::size_t index = 0; index < list.edges.size(); ++index) {
        if (!list.weights.empty() && list.weights[index] == 0) continue;
        const Edge edge = list.edges[index];
        const bool forwards = directed || edge.source <= edge.target;
        Record record{};
        record.code = forwards ? 2 * edge.target : 2 * edge.source + 1;
        if constexpr (std::is_same_v<Record, WeightedRecord>) record.value = list.weights[index];
        add(forwards ? edge.source : edge.target, record);
      }
    });
    parallel_ranges(threads_or_all(threads), list.nodes, 1U << 16U,
                    [&](std::size_t begin, std::size_t end, int) {
                      for (std::size_t node = begin; node < end; ++node) {
                        std::sort(records_.begin() + starts_[node], records_.begin() + starts_[node + 1]);
                      }
                    });
  }

  [[nodiscard]] std::size_t size() const { return records_.size(); }

  /// Stops when `visit` returns false, and tells whether it never did.
  template <class Visit>
  bool all_pairs(const Visit& visit) const {
    for (std::uint32_t node = 0; node + 1 < starts_.size(); ++node) {
      for (std::size_t index = starts_[node]; index < starts_[node + 1];) {
        Pair pair{{node, records_[index].code / 2}, {}, {}};
        for (; index < starts_[node + 1] && records_[index].code / 2 == pair.edge.target; ++index) {
          pair.weights[records_[index].code % 2] += records_[index].weight();
          ++pair.counts[records_[index].code % 2];
        }
        if (!visit(pair)) return false;
      }
    }
    return true;
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<Record> records_;
};

/// Returns the number of repeats merged.
template <class Record>
std::uint64_t merge_records(EdgeList& list, const GraphOptions& options) {
  const SortedRecords<Record> records(list, options.directed, options.threads);
  // A matrix that was computed may be symmetric but for rounding.
  double noise = 0;
  for (const double weight : list.weights) noise = std::max(noise, 1e-14 * std::abs(weight));
  const bool mirrored = !options.directed && records.all_pairs([noise](const Pair& pair) {
    const double gap = std::abs(pair.weights[0] - pair.weights[1]);
    const bool whole =
        pair.weights[0] == std::floor(pair.weights[0]) && pair.weights[1] == std::floor(pair.weights[1]);
    return pair.edge.source == pair.edge.target || (pair.counts[0] == pair.counts[1] && gap == 0) ||
           (!whole && gap <= noise + 1e-6 * std::abs(pair.weights[0]));
  });
  if (list.states_direction && !options.directed && !mirrored && options.notify) {
    options.notify("one-way arcs are read as undirected (--directed keeps their direction)");
  }
  const bool weighted = std::is_same_v<Record, WeightedRecord> || options.repeats == Repeats::kSum;
  std::uint64_t merged = 0;
  list.edges.clear();
  list.weights.clear();
  records.all_pairs([&](const Pair& pair) {
    list.edges.push_back(pair.edge);
    const bool halved = mirrored && pair.edge.source != pair.edge.target;
    if (weighted)
      list.weights.push_back(halved ? std::midpoint(pair.weights[0], pair.weights[1])
                                    : pair.weights[0] + pair.weights[1]);
    merged += (halved ? std::max(pair.counts[0], pair.counts[1]) : pair.counts[0] + pair.counts[1]) - 1;
    return true;
  });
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

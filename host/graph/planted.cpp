// Batagelj and Brandes's method: skip a geometric number of pairs from one edge to the next.
#include <cmath>
#include <numeric>

#include "graph/generate.hpp"
#include "kernels/arithmetic.hpp"
#include "support/machine.hpp"
#include "support/portable_math.hpp"
#include "support/random.hpp"

namespace modcsa {
namespace {

class BlockModel {
 public:
  BlockModel(const std::vector<std::uint32_t>& sizes, std::uint64_t seed) : draws_(Key{seed}[0]) {
    const std::uint64_t nodes = std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{0});
    if (nodes < 2 || nodes > kMaxNodes)
      throw UsageError("the blocks must hold from 2 to 1000000000 nodes in all");
    require_memory(nodes * 32, "a graph of this size");
    for (const std::uint32_t size : sizes) {
      planted.membership.resize(planted.membership.size() + size,
                                static_cast<std::uint32_t>(starts.size() - 1));
      starts.push_back(starts.back() + size);
    }
    planted.list.nodes = starts.back();
  }

  /// Links the nodes of a block with the earlier nodes in [first, last).
  void link(std::size_t block, NodeId first, NodeId last, double probability) {
    if (std::isnan(probability) || probability < 0 || probability > 1)
      throw UsageError("a link probability must be from 0 to 1");
    const std::uint64_t width = last - first;
    const std::uint64_t pairs = width * (starts[block + 1] - starts[block]);
    const double expected = static_cast<double>(planted.list.edges.size()) +
                            probability * static_cast<double>(pairs) / (first == starts[block] ? 2 : 1);
    if (expected > kMaxEdges)
      throw UsageError("the graph would have more than the limit of 1000000000 edges");
    if (expected > 1e7) require_memory(static_cast<std::uint64_t>(expected) * 48, "a graph of this size");
    if (probability == 0) return;
    const double log_miss =
        probability < 1e-8 ? -probability : portable_log(std::max(1 - probability, 1e-300));
    for (std::uint64_t pair = 0; true; ++pair) {
      const double skip = std::floor(portable_log(draws_.unit()) / log_miss);
      if (skip >= static_cast<double>(pairs - pair)) return;
      pair += static_cast<std::uint64_t>(skip);
      const Edge edge{static_cast<NodeId>(starts[block] + pair / width),
                      static_cast<NodeId>(first + pair % width)};
      if (edge.target < edge.source) planted.list.edges.push_back(edge);
    }
  }

  Planted planted;
  std::vector<NodeId> starts{0};

 private:
  Draws draws_;
};

}  // namespace

Planted generate_blocks(const std::vector<std::uint32_t>& sizes,
                        const std::vector<std::vector<double>>& probabilities, std::uint64_t seed) {
  BlockModel model(sizes, seed);
  for (std::size_t block = 0; block < sizes.size(); ++block) {
    if (probabilities.size() != sizes.size() || probabilities[block].size() != sizes.size())
      throw UsageError("the probabilities need a row and a column for each block");
    for (std::size_t other = 0; other <= block; ++other) {
      if (probabilities[block][other] != probabilities[other][block])
        throw UsageError("the probabilities must be symmetric");
      model.link(block, model.starts[other], model.starts[other + 1], probabilities[block][other]);
    }
  }
  return std::move(model.planted);
}

Planted generate_planted(const std::vector<std::uint32_t>& sizes, double inside, double between,
                         std::uint64_t seed) {
  BlockModel model(sizes, seed);
  for (std::size_t block = 0; block < sizes.size(); ++block) {
    model.link(block, 0, model.starts[block], between);
    model.link(block, model.starts[block], model.starts[block + 1], inside);
  }
  return std::move(model.planted);
}

}  // namespace modcsa

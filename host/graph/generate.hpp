// Benchmark graphs with planted communities, in time linear in the edges.
#pragma once

#include "modcsa/graph.hpp"

namespace modcsa {

struct Planted {
  EdgeList list;
  Membership membership;
};

/// A stochastic block model. `probabilities` is symmetric, with a row for each block.
Planted generate_blocks(const std::vector<std::uint32_t>& sizes,
                        const std::vector<std::vector<double>>& probabilities, std::uint64_t seed);

/// The same with one probability inside the blocks and another between them.
Planted generate_planted(const std::vector<std::uint32_t>& sizes, double inside, double between,
                         std::uint64_t seed);

struct LfrOptions {
  std::uint32_t nodes = 1000;
  double degree = 20;
  std::uint32_t max_degree = 50;
  double mixing = 0.3;
  double degree_exponent = 2;
  double size_exponent = 1;
  std::uint32_t min_size = 20;
  std::uint32_t max_size = 100;
};

/// Lancichinetti, Fortunato and Radicchi's benchmark: power-law degrees and community sizes.
Planted generate_lfr(const LfrOptions& options, std::uint64_t seed);

}  // namespace modcsa

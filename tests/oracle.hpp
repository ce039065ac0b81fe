// The objectives from their definitions, on a dense matrix. It shares no code with the product.
#pragma once

#include <algorithm>
#include <functional>
#include <random>
#include <vector>

#include "modcsa/graph.hpp"

namespace modcsa::oracle {

struct Case {
  EdgeList list;
  bool directed = false;
  Quality quality;
  std::vector<std::vector<double>> matrix;  ///< An undirected loop counts twice.

  void set_resolution(double resolution) { quality.resolution = resolution; }
  [[nodiscard]] Graph graph() const { return Graph(list, {.directed = directed}); }

  [[nodiscard]] double value(const Membership& labels) const {
    const std::size_t n = matrix.size();
    std::vector<double> out(n);
    std::vector<double> in(n);
    double total = 0;
    for (std::size_t cell = 0; cell < n * n; ++cell) {
      out[cell / n] += matrix[cell / n][cell % n];
      in[cell % n] += matrix[cell / n][cell % n];
      total += matrix[cell / n][cell % n];
    }
    const bool cpm = quality.objective == Objective::kCpm;
    double sum = 0;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        const double expected = cpm ? static_cast<double>(i != j) : out[i] * in[j] / total;
        if (labels[i] == labels[j]) sum += matrix[i][j] - quality.resolution * expected;
      }
    }
    if (!cpm) return sum / total;
    return directed ? sum : sum / 2;
  }

  /// Over every partition.
  [[nodiscard]] double optimum() const {
    Membership labels(matrix.size());
    double best = -1e300;
    const std::function<void(std::size_t, std::uint32_t)> place = [&](std::size_t node, std::uint32_t used) {
      if (node == labels.size()) best = std::max(best, value(labels));
      for (std::uint32_t label = 0; node < labels.size() && label <= used; ++label) {
        labels[node] = label;
        place(node + 1, std::max(used, label + 1));
      }
    };
    place(0, 0);
    return best;
  }

  [[nodiscard]] bool improvable(Membership labels) const {
    const double before = value(labels);
    const std::uint32_t fresh = *std::max_element(labels.begin(), labels.end()) + 1;
    for (std::uint32_t& label : labels) {
      const std::uint32_t own = label;
      for (label = 0; label <= fresh; ++label) {
        if (value(labels) > before + 1e-9) return true;
      }
      label = own;
    }
    return false;
  }

  [[nodiscard]] bool connected(const Membership& labels) const {
    std::vector<bool> seen(labels.size());
    const std::function<void(std::size_t)> flood = [&](std::size_t i) {
      seen[i] = true;
      for (std::size_t j = 0; j < labels.size(); ++j) {
        if (!seen[j] && labels[j] == labels[i] && matrix[i][j] + matrix[j][i] > 0) flood(j);
      }
    };
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if (static_cast<std::size_t>(std::ranges::find(labels, labels[i]) - labels.begin()) == i) flood(i);
    }
    return std::ranges::count(seen, false) == 0;
  }
};

/// The seed's bits choose direction, weights, loops and the objective. Sparse ones are often disconnected.
inline Case random_case(std::uint32_t seed, std::uint32_t nodes, double degree = 2.5) {
  std::mt19937 random(seed);
  const auto unit = [&] { return (static_cast<double>(random()) + 1) / 4294967297.0; };
  constexpr Quality kQualities[] = {
      {}, {Objective::kModularity, 0.5}, {Objective::kModularity, 1.7}, {Objective::kCpm, 0.3}};
  Case made{{.nodes = nodes},
            (seed & 1U) != 0,
            kQualities[seed / 8 % 4],
            std::vector(nodes, std::vector<double>(nodes))};
  for (std::uint32_t i = 0; i < nodes; ++i) {
    for (std::uint32_t j = made.directed ? 0 : i; j < nodes; ++j) {
      if ((i == j && (seed & 4U) == 0) || (unit() > degree / nodes && (i != 0 || j != nodes - 1))) continue;
      const double weight = (seed & 2U) != 0 ? 3 * unit() : 1;
      made.list.edges.push_back({i, j});
      made.list.weights.push_back(weight);
      made.matrix[i][j] += weight;
      if (!made.directed) made.matrix[j][i] += weight;
    }
  }
  return made;
}

}  // namespace modcsa::oracle

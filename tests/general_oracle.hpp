// Signed, two-mode and layered modularity, and the constraints, from their definitions on a dense matrix. It
// shares no code with the product.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <random>
#include <set>
#include <tuple>

#include "modcsa/graph.hpp"

namespace modcsa::oracle {

/// The seed chooses any combination that the product accepts.
class GeneralCase {
 public:
  GeneralCase(std::uint32_t seed, std::uint32_t most_nodes) : random_(seed) {
    options.negatives = draw(2) == 0 ? Negatives::kRefuse : static_cast<Negatives>(1 + draw(3));
    options.directed = draw(4) == 0;
    options.bipartite = !options.directed && draw(4) == 0;
    const std::uint32_t layers = draw(2) == 0 ? 0 : 2 + draw(2);
    if (layers > 0 && draw(2) == 0) options.coupling = 0.25 * draw(5);
    options.ordered = options.coupling && draw(2) == 0;
    quality.resolution = draw(3) == 0 ? 0.4 + 0.3 * draw(5) : 1;
    if (layers == 0 && !options.bipartite && options.negatives <= Negatives::kDrop && draw(3) == 0)
      quality = {Objective::kCpm, 0.3};
    list_edges(layers, most_nodes);
    make_matrix();
    choose_constraints();
  }

  EdgeList list;
  GraphOptions options;
  Quality quality;

  void set_resolution(double resolution) {
    quality.resolution = resolution;
    make_matrix();
  }
  [[nodiscard]] Graph graph() const { return Graph(list, options); }
  [[nodiscard]] Constraints constraints() const {
    Constraints given = limits_;
    if (limits_.fixed.empty()) return given;
    const std::vector<std::size_t> places = places_of(graph());
    for (std::size_t node = 0; node < places.size(); ++node) given.fixed[node] = limits_.fixed[places[node]];
    return given;
  }

  /// Of a partition of the product's nodes. Far below zero if it breaks a constraint.
  [[nodiscard]] double value(const Membership& membership) const {
    const std::vector<std::size_t> places = places_of(graph());
    Membership labels(nodes_.size());
    for (std::size_t node = 0; node < places.size(); ++node) labels[places[node]] = membership[node];
    return own_value(labels);
  }

  [[nodiscard]] double optimum() const {
    Membership labels(nodes_.size());
    double best = -1e300;
    const std::function<void(std::size_t, std::uint32_t)> place = [&](std::size_t node, std::uint32_t used) {
      if (node == labels.size()) best = std::max(best, own_value(labels));
      for (std::uint32_t label = 0; node < labels.size() && label <= used; ++label) {
        labels[node] = label;
        place(node + 1, std::max(used, label + 1));
      }
    };
    place(0, 0);
    return best;
  }

 private:
  using Node = std::tuple<std::uint32_t, int, std::string>;  ///< Index, mode and layer.
  struct Record {
    std::size_t source;
    std::size_t target;
    double weight;
    int layer;
  };

  std::uint32_t draw(std::size_t count) { return static_cast<std::uint32_t>(random_() % count); }

  void list_edges(std::uint32_t layers, std::uint32_t most_nodes) {
    // The layers are listed against their order.
    for (std::uint32_t layer = 0; layer < layers; ++layer)
      list.layer_names.push_back(std::to_string(10 - layer));
    list.nodes = options.coupling ? 4 : options.bipartite ? most_nodes / 2 + 1 : most_nodes;
    std::set<std::tuple<std::uint32_t, std::uint32_t, std::uint32_t>> listed;
    for (std::uint32_t attempt = 0; attempt < 2 * most_nodes; ++attempt) {
      Edge edge{draw(list.nodes), draw(list.nodes)};
      if (!options.directed && !options.bipartite && edge.source > edge.target)
        edge = {edge.target, edge.source};
      const std::uint32_t layer = draw(std::max(layers, 1U));
      const double weight = (0.5 + 0.37 * draw(5)) *
                            (attempt > 0 && options.negatives != Negatives::kRefuse && draw(3) == 0 ? -1 : 1);
      const std::string name = options.coupling ? list.layer_names[layer] : "";
      const Node ends[] = {{edge.source, options.bipartite ? 1 : 0, name},
                           {edge.target, options.bipartite ? 2 : 0, name}};
      if (nodes_.size() + !nodes_.contains(ends[0]) + !nodes_.contains(ends[1]) > most_nodes) continue;
      const bool dropped = weight < 0 && options.negatives == Negatives::kDrop;
      if (dropped && !(nodes_.contains(ends[0]) && nodes_.contains(ends[1]))) continue;
      if (!listed.emplace(edge.source, edge.target, layer).second) continue;
      list.edges.push_back(edge);
      list.weights.push_back(weight);
      if (layers > 0) list.layers.push_back(layer);
      const std::size_t source = nodes_.emplace(ends[0], nodes_.size()).first->second;
      const std::size_t target = nodes_.emplace(ends[1], nodes_.size()).first->second;
      if (!dropped) records_.push_back({source, target, weight, static_cast<int>(layer)});
    }
    for (std::uint32_t node = 0; node < list.nodes && !options.coupling; ++node) {
      if (!nodes_.contains({node, 2, ""}))
        nodes_.emplace(Node{node, options.bipartite ? 1 : 0, ""}, nodes_.size());
    }
  }

  /// The objective is the sum of this matrix over the ordered pairs within communities.
  void make_matrix() {
    const std::size_t count = nodes_.size();
    matrix_.assign(count, std::vector<double>(count));
    double totals[2] = {};
    for (const auto& [one, i] : nodes_) {
      for (const auto& [other, j] : nodes_) {
        if (!options.coupling || i >= j || std::get<0>(one) != std::get<0>(other) ||
            std::get<1>(one) != std::get<1>(other))
          continue;
        if (options.ordered && std::abs(std::stoi(std::get<2>(one)) - std::stoi(std::get<2>(other))) != 1)
          continue;
        totals[0] += matrix_[i][j] = *options.coupling;
      }
    }
    for (const Record& record : records_) totals[record.weight < 0] += std::abs(record.weight);
    const bool cpm = quality.objective == Objective::kCpm;
    const double all = cpm ? 1 : totals[0] + totals[1];
    const double factors[] = {1 / (options.negatives == Negatives::kAsymmetric ? totals[0] : all), -1 / all};
    for (auto& row : matrix_) {
      for (double& cell : row) cell *= factors[0];
    }
    for (int stratum = 0; stratum < (cpm ? 1 : 6); ++stratum) {
      std::vector<double> out(count);
      std::vector<double> in(count);
      double total = 0;
      for (const auto& [source, target, weight, layer] : records_) {
        if (2 * layer + (weight < 0) != stratum) continue;
        matrix_[source][target] += factors[stratum % 2] * std::abs(weight);
        out[source] += std::abs(weight);
        in[target] += std::abs(weight);
        total += std::abs(weight);
      }
      for (std::size_t cell = 0; cell < count * count && total > 0; ++cell) {
        const std::size_t i = cell / count;
        const std::size_t j = cell % count;
        const double expected = cpm ? (options.directed ? i != j : i < j)
                                : options.directed || options.bipartite
                                    ? out[i] * in[j] / total
                                    : (out[i] + in[i]) * (out[j] + in[j]) / (4 * total);
        matrix_[i][j] -= factors[stratum % 2] * quality.resolution * expected;
      }
    }
  }

  /// They hold for a hidden partition, and often only just.
  void choose_constraints() {
    Membership hidden(nodes_.size());
    const std::uint32_t parts = 1 + draw(4);
    std::map<std::uint32_t, std::uint32_t> sizes;
    for (std::uint32_t node = 0; node < hidden.size(); ++node)
      ++sizes[hidden[node] = draw(3) == 0 ? draw(parts) : node % parts];
    if (draw(3) == 0) limits_.max_communities = parts;
    if (draw(3) == 0) {
      for (const auto& [label, size] : sizes) limits_.max_size = std::max(limits_.max_size, size);
    }
    if (draw(3) != 0) return;
    for (const std::uint32_t label : hidden)
      limits_.fixed.push_back(draw(2) == 0 ? 7 * label : Constraints::kFree);
  }

  [[nodiscard]] std::vector<std::size_t> places_of(const Graph& made) const {
    std::vector<std::size_t> places(made.nodes());
    for (std::uint32_t node = 0; node < made.nodes(); ++node) {
      places[node] = nodes_.at({made.listed_index(node), made.bipartite() ? made.mode(node) : 0,
                                made.coupled() ? made.layer_names()[made.layer_of_node(node)] : ""});
    }
    return places;
  }

  [[nodiscard]] double own_value(const Membership& labels) const {
    constexpr double kBroken = -1e9;
    if (limits_.max_communities > 0 &&
        std::set(labels.begin(), labels.end()).size() > limits_.max_communities)
      return kBroken;
    const Membership& fixed = limits_.fixed;
    double sum = 0;
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if (limits_.max_size > 0 && std::ranges::count(labels, labels[i]) > limits_.max_size) return kBroken;
      for (std::size_t j = 0; j < labels.size(); ++j) {
        const bool both = !fixed.empty() && fixed[i] != Constraints::kFree && fixed[j] != Constraints::kFree;
        if (both && (fixed[i] == fixed[j]) != (labels[i] == labels[j])) return kBroken;
        if (labels[i] == labels[j]) sum += matrix_[i][j];
      }
    }
    return sum;
  }

  std::mt19937 random_;
  std::map<Node, std::size_t> nodes_;
  std::vector<Record> records_;
  std::vector<std::vector<double>> matrix_;
  Constraints limits_;
};

}  // namespace modcsa::oracle

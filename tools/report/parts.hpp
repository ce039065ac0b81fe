// What the pages share.
#pragma once

#include <span>

#include "report/report.hpp"

namespace modcsa::report {

/// Names nodes, and groups of them by their leading nodes: those of the highest weighted degree.
class Names {
 public:
  Names(const Graph& graph, const Heading& heading);

  /// Cut short, between two characters.
  [[nodiscard]] std::string of(std::uint32_t node) const;
  [[nodiscard]] std::vector<std::string> leading(std::vector<std::uint32_t> nodes, std::size_t most) const;
  [[nodiscard]] double strength(std::uint32_t node) const { return strengths_[node]; }

 private:
  const Graph& graph_;
  const Heading& heading_;
  std::vector<double> strengths_;
};

/// A page without a script, up to its first section. `summary` is markup.
std::string top_of_page(std::string_view subject, const Heading& heading, const std::string& summary);

}  // namespace modcsa::report

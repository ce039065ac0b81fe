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

/// A page whose figures are drawn here, up to its first section. `summary` is markup.
std::string top_of_page(std::string_view subject, const Heading& heading, const std::string& summary);
/// The end of any page: the paragraph for a paper, the version, options and notices, and what saves figures.
std::string end_of_page(const std::string& methods, const Options& options, const Heading& heading);

}  // namespace modcsa::report

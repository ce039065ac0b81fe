// Web pages that need no other file.
#pragma once

#include "modcsa/scales.hpp"
#include "report/summary.hpp"

namespace modcsa::report {

struct Heading {
  std::string title;
  std::string command{};             ///< That gives the same result, or empty.
  std::vector<std::string> names{};  ///< Of the nodes, unless those of the graph serve.
  std::string options{};             ///< Those that were given.
  std::vector<std::string> notices{};
};

std::string render(const GraphFile& file, const Options& options, const Result& result,
                   const Heading& heading);
std::string render(const Sweep& sweep, const Options& options, const Heading& heading);
std::string render(const Graph& graph, const Hierarchy& hierarchy, const Options& options,
                   const Heading& heading);

}  // namespace modcsa::report

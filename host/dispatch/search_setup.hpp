// What stays the same through a whole search.
#pragma once

#include "dispatch/dispatcher.hpp"
#include "dispatch/policy.hpp"
#include "graph/problem.hpp"
#include "modcsa/search.hpp"

namespace modcsa {

struct SearchSetup {
  const Problem& problem;
  const SearchGraph& graph;  ///< The problem's, or that graph with its leaves folded.
  const Options& options;
  Hardware hardware;
  /// That of all the runs, with its grace. A first partition and the polish have until then.
  Stop last_stop{};
  std::map<std::string, double> parameters{};  ///< The method's own, with the preset's defaults.
  Policy policy{};

  [[nodiscard]] bool paper() const { return options.preset == Preset::kPaper; }
  template <class T>
  [[nodiscard]] T by_preset(T fast, T usual, T thorough, T paper) const {
    const T values[] = {fast, usual, thorough, paper};
    return values[static_cast<int>(options.preset)];
  }
  /// One of the method's own options that has a default under this preset.
  template <class T = std::uint32_t>
  [[nodiscard]] T parameter(const std::string& name) const {
    return static_cast<T>(parameters.at(name));
  }
  /// One whose default is adaptive.
  template <class T>
  [[nodiscard]] T parameter(const std::string& name, T adaptive) const {
    return parameters.contains(name) ? parameter<T>(name) : adaptive;
  }
};

}  // namespace modcsa

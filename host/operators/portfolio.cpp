#include "operators/portfolio.hpp"

#include "operators/merge_down.hpp"

namespace modcsa {
namespace {

bool has_one_term(const SearchGraph& graph) {
  return graph.general() == nullptr;
}

bool is_sum_over_parts(const SearchGraph& graph) {
  return most_communities(graph) == kNone;
}

}  // namespace

std::span<const OperatorRow> all_operators() {
  static constexpr OperatorRow kRows[] = {
      {"recombine", recombine, 5, 0.5, 1, false},
      {"reheat", reheat, 12, 1, 2.5, true},
      {"trials", try_trials, 12, 0.8, 1, false},
      {"shake", shake, 18, 1, 1.5, true},
      {"fresh", start_afresh, 16, 0.8, 1, true},
      {"zoom", zoom, 12, 0.5, 1, true},
      {"split", split, 6, 0.7, 1.5, false, has_one_term},
      {"regions", search_regions, 40, 0.2, 1.5, true, is_sum_over_parts},
      {"mean field", anneal_mean_field, 200, 0.2, 1.5, true, has_one_term},
  };
  return kRows;
}

std::uint32_t index_of(Operator* run) {
  const auto rows = all_operators();
  return static_cast<std::uint32_t>(std::ranges::find(rows, run, &OperatorRow::run) - rows.begin());
}

}  // namespace modcsa

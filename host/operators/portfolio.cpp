#include "operators/portfolio.hpp"

namespace modcsa {

bool has_one_term(const SearchGraph& graph) {
  return graph.general() == nullptr;
}

std::span<const OperatorRow> all_operators() {
#define MODCSA_ROW(name) name##_operator(),
  static const OperatorRow kRows[] = {
#include "operators/table.inc"
  };
#undef MODCSA_ROW
  return kRows;
}

std::uint32_t index_of_operator(std::string_view name) {
  const auto rows = all_operators();
  const auto found = std::ranges::find(rows, name, &OperatorRow::name);
  return found == rows.end() ? kNone : static_cast<std::uint32_t>(found - rows.begin());
}

std::uint32_t index_in_format_2(std::uint32_t number) {
  constexpr const char* kNames[] = {"recombine", "reheat", "trials",  "shake",     "fresh",
                                    "zoom",      "split",  "regions", "mean field"};
  return number < std::size(kNames) ? index_of_operator(kNames[number]) : kNone;
}

void transfer_operator(Archive& archive, std::uint32_t& index) {
  if (archive.version() == 2) {
    archive(index);
    index = index_in_format_2(index);
    return;
  }
  std::string name(index == kNone ? "" : all_operators()[index].name);
  archive(name);
  index = index_of_operator(name);
}

}  // namespace modcsa

#include "io/tables/suspect_names.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/fold.hpp"

namespace modcsa::io {
namespace {

/// Folded, without outer blanks or a closing period, and with 1.0 or 1E+00 as 1.
std::string plain_form(const std::string& name) {
  if (name.find_first_of(".eE") != std::string::npos) {
    if (const auto value = to_real(name); value && *value == std::floor(*value) && std::abs(*value) < 1e15)
      return fmt::format("{:.0f}", *value);
  }
  std::string plain(trim(folded(name)));
  if (plain.size() > 1 && plain.ends_with('.')) plain.pop_back();
  return plain;
}

}  // namespace

void join_padded_names(Listing& listing) {
  EdgeList& list = listing.list;
  const auto padded = std::ranges::find_if(list.names, has_no_break_space);
  if (padded == list.names.end()) return;
  NameTable names;
  std::vector<std::uint32_t> index(list.nodes);
  std::ranges::transform(list.names, index.begin(),
                         [&](const std::string& name) { return names.intern(with_plain_spaces(name)); });
  if (names.names.size() == list.nodes) return;
  listing.notify(fmt::format("no-break spaces, as in {}, are read as plain ones", shown(*padded)));
  for (Edge& edge : list.edges) edge = {index[edge.source], index[edge.target]};
  list.names = std::move(names.names);
  list.nodes = static_cast<std::uint32_t>(list.names.size());
}

void notice_suspect_names(const Listing& listing) {
  const std::vector<std::string>& names = listing.list.names;
  if (!listing.options.graph.notify) return;
  if (const auto gap = std::ranges::find_if(names, marks_a_gap); gap != names.end())
    listing.notify(
        fmt::format("{} is read as a node; if it marks a missing value, remove its rows", shown(*gap)));

  const auto notice_twins = [&](const std::string& one, const std::string& other) {
    listing.notify(
        fmt::format("{} and {} are two nodes; if they are one, spell them alike", shown(one), shown(other)));
  };
  std::unordered_map<std::string, const std::string*> altered;
  for (const std::string& name : names) {
    if (NameTable::small_number(name) != 0) continue;
    std::string plain = plain_form(name);
    if (plain == name) continue;
    if (const auto [entry, fresh] = altered.emplace(std::move(plain), &name); !fresh)
      return notice_twins(*entry->second, name);
  }
  if (altered.empty()) return;
  for (const std::string& name : names) {
    if (const auto entry = altered.find(name); entry != altered.end())
      return notice_twins(name, *entry->second);
  }
}

}  // namespace modcsa::io

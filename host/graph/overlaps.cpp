#include "graph/overlaps.hpp"

#include <algorithm>
#include <queue>
#include <tuple>
#include <unordered_map>
#include <utility>

namespace modcsa {
namespace {

/// The Hungarian method by shortest augmenting paths. Rows are the communities of one side, and columns those
/// of the other. Each row also has a column of its own, worth nothing, which stands for no partner.
class Matching {
 public:
  explicit Matching(const std::vector<Overlap>& overlaps) {
    std::unordered_map<std::uint32_t, std::size_t> rows;
    std::unordered_map<std::uint32_t, std::size_t> columns;
    for (const Overlap& cell : overlaps) {
      const std::size_t row = rows.emplace(cell.one, rows.size()).first->second;
      offers_.resize(rows.size());
      offers_[row].push_back({row, columns.emplace(cell.other, columns.size()).first->second, cell});
    }
    for (std::size_t row = 0; row < rows.size(); ++row)
      offers_[row].push_back({row, columns.size() + row, {}});
    columns_.resize(columns.size() + rows.size());
    held_.resize(rows.size());
  }

  std::vector<Overlap> run() && {
    for (std::size_t row = 0; row < offers_.size(); ++row) augment(row);
    std::vector<Overlap> matches;
    for (const Offer* offer : held_) {
      if (offer->cell.nodes > 0) matches.push_back(offer->cell);
    }
    return matches;
  }

 private:
  struct Offer {
    std::size_t row;
    std::size_t column;
    Overlap cell;
  };
  struct Column {
    std::int64_t price = 0;
    const Offer* holder = nullptr;
    const Offer* way = nullptr;  ///< By which the present search has reached it.
    std::int64_t loss = 0;       ///< On that way.
  };

  [[nodiscard]] std::int64_t profit(const Offer& offer) const {
    return offer.cell.nodes - columns_[offer.column].price;
  }

  void augment(std::size_t first) {
    // Of equal losses a free column comes first, which ends the search.
    using Entry = std::tuple<std::int64_t, bool, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    std::vector<std::size_t> reached;
    const auto visit = [&](std::size_t row, std::int64_t base) {
      for (const Offer& offer : offers_[row]) {
        Column& column = columns_[offer.column];
        const std::int64_t loss = base - profit(offer);
        if (column.way != nullptr && column.loss <= loss) continue;
        if (column.way == nullptr) reached.push_back(offer.column);
        column.way = &offer;
        column.loss = loss;
        open.emplace(loss, column.holder != nullptr, offer.column);
      }
    };
    visit(first, 0);
    while (std::get<bool>(open.top())) {
      const auto [loss, taken, index] = open.top();
      open.pop();
      const Column& column = columns_[index];
      if (loss == column.loss) visit(column.holder->row, loss + profit(*column.holder));
    }
    const Column& end = columns_[std::get<2>(open.top())];
    for (const Offer* offer = end.way; offer != nullptr;) {
      columns_[offer->column].holder = offer;
      const Offer* const given_up = std::exchange(held_[offer->row], offer);
      offer = given_up != nullptr ? columns_[given_up->column].way : nullptr;
    }
    for (const std::size_t index : reached) {
      columns_[index].price += std::max<std::int64_t>(end.loss - columns_[index].loss, 0);
      columns_[index].way = nullptr;
    }
  }

  std::vector<std::vector<Offer>> offers_;
  std::vector<Column> columns_;
  std::vector<const Offer*> held_;  ///< By row.
};

}  // namespace

std::vector<Overlap> overlaps_of(const Membership& one, const Membership& other) {
  std::unordered_map<std::uint64_t, std::uint32_t> cells;
  for (std::size_t node = 0; node < one.size(); ++node) {
    if (one[node] != Constraints::kFree && other[node] != Constraints::kFree)
      ++cells[std::uint64_t{one[node]} << 32U | other[node]];
  }
  std::vector<Overlap> overlaps;
  overlaps.reserve(cells.size());
  for (const auto& [cell, nodes] : cells)
    overlaps.push_back({static_cast<std::uint32_t>(cell >> 32U), static_cast<std::uint32_t>(cell), nodes});
  std::ranges::sort(overlaps, {},
                    [](const Overlap& cell) { return std::tuple(~cell.nodes, cell.one, cell.other); });
  return overlaps;
}

std::vector<Overlap> best_matching(const std::vector<Overlap>& overlaps) {
  return Matching(overlaps).run();
}

}  // namespace modcsa

#include "graph/overlaps.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "kernels/arithmetic.hpp"

namespace modcsa {
namespace {

/// The Hungarian method, for all unmatched rows at once. Rows are the communities of one side, and columns
/// those of the other. An overlap is tight if its nodes equal its row's profit and its column's price
/// together. Pothen and Fan's phases augment along tight overlaps, each in linear time. When none is left,
/// the rows that they reached give up profit. Each row also has a column of its own, worth nothing, which
/// stands for no partner.
class Matching {
 public:
  explicit Matching(const std::vector<Overlap>& overlaps) {
    std::unordered_map<std::uint32_t, std::uint32_t> rows;
    std::unordered_map<std::uint32_t, std::uint32_t> columns;
    for (const Overlap& cell : overlaps) {
      const std::uint32_t row = rows.emplace(cell.one, rows.size()).first->second;
      if (row == rows_.size()) rows_.push_back({.profit = cell.nodes});
      rows_[row].offers.push_back({columns.emplace(cell.other, columns.size()).first->second, cell});
    }
    columns_.resize(columns.size() + rows.size());
    for (std::uint32_t row = 0; row < rows.size(); ++row) {
      rows_[row].offers.push_back({static_cast<std::uint32_t>(columns.size() + row), {}});
      unmatched_.push_back(row);
    }
  }

  std::vector<Overlap> run(const Stop& stop) && {
    while (!unmatched_.empty() && !stop.requested()) {
      ++phase_;
      reached_.clear();
      if (std::erase_if(unmatched_, [&](std::uint32_t row) { return augment(row); }) == 0) reprice();
    }
    const auto is_free = [&](const Offer& offer) { return columns_[offer.column].holder == kNone; };
    for (const std::uint32_t row : unmatched_) hold(row, *std::ranges::find_if(rows_[row].offers, is_free));
    std::vector<Overlap> matches;
    for (const Row& row : rows_) {
      if (row.held->cell.nodes > 0) matches.push_back(row.held->cell);
    }
    return matches;
  }

 private:
  struct Offer {
    std::uint32_t column;
    Overlap cell;
  };
  struct Row {
    std::vector<Offer> offers{};  ///< Largest first.
    std::int64_t profit = 0;
    const Offer* held = nullptr;
    std::size_t tried = 0;  ///< Of its offers, in this phase.
  };
  struct Column {
    std::int64_t price = 0;
    std::uint32_t holder = kNone;
    std::uint32_t phase = 0;  ///< The last that reached it.
  };

  [[nodiscard]] std::int64_t slack(const Row& row, const Offer& offer) const {
    return row.profit + columns_[offer.column].price - offer.cell.nodes;
  }
  void hold(std::uint32_t row, const Offer& offer) {
    rows_[row].held = &offer;
    columns_[offer.column].holder = row;
  }

  /// A free column if the row is tight with one, or else the next that this phase has not reached.
  const Offer* next_offer(Row& row) {
    for (std::size_t index = 0; row.tried == 0 && index < row.offers.size(); ++index) {
      const Offer& offer = row.offers[index];
      if (columns_[offer.column].holder == kNone && slack(row, offer) == 0) return &offer;
    }
    while (row.tried < row.offers.size()) {
      // The direction alternates, or the same long paths would block the others in every phase.
      const std::size_t index = row.tried++;
      const Offer& offer = row.offers[phase_ % 2 == 0 ? row.offers.size() - 1 - index : index];
      if (columns_[offer.column].phase != phase_ && slack(row, offer) == 0) return &offer;
    }
    return nullptr;
  }

  /// Searches depth first. False if no free column is within reach.
  bool augment(std::uint32_t first) {
    const auto enter = [&](std::uint32_t row) {
      rows_[row].tried = 0;
      reached_.push_back(row);
      path_.emplace_back(row, nullptr);
    };
    for (path_.clear(), enter(first); !path_.empty();) {
      const Offer* const offer = path_.back().second = next_offer(rows_[path_.back().first]);
      if (offer == nullptr) {
        path_.pop_back();
        continue;
      }
      Column& column = columns_[offer->column];
      column.phase = phase_;
      if (column.holder == kNone) break;
      enter(column.holder);
    }
    for (const auto& [row, offer] : path_) hold(row, *offer);
    return !path_.empty();
  }

  /// After a phase in vain: makes one more overlap tight, and leaves so those that it followed.
  void reprice() {
    std::int64_t step = INT64_MAX;
    for (const std::uint32_t row : reached_) {
      for (const Offer& offer : rows_[row].offers) {
        if (columns_[offer.column].phase != phase_) step = std::min(step, slack(rows_[row], offer));
      }
    }
    for (const std::uint32_t row : reached_) {
      rows_[row].profit -= step;
      if (rows_[row].held != nullptr) columns_[rows_[row].held->column].price += step;
    }
  }

  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::vector<std::uint32_t> unmatched_;
  std::vector<std::uint32_t> reached_;  ///< The rows that this phase has come to.
  std::vector<std::pair<std::uint32_t, const Offer*>> path_;
  std::uint32_t phase_ = 0;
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

std::vector<Overlap> best_matching(const std::vector<Overlap>& overlaps, const Stop& stop) {
  return Matching(overlaps).run(stop);
}

}  // namespace modcsa

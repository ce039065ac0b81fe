// The arithmetic of general.hpp for many layers, of which a node touches few: a mass lists only the terms
// that it has. Every value is the same as there, so a GPU, which takes the dense rows, gives the same answer.
#pragma once

#include <algorithm>
#include <vector>

#include "kernels/general.hpp"

namespace modcsa {

struct SparseRow {
  struct Term {
    std::uint32_t column;
    std::int64_t value;
  };
  std::int64_t load = 0;
  std::int64_t bulk = 0;
  std::vector<Term> terms{};  ///< By column.

  /// Where the column is, or belongs. A community of time slices tends to have a whole run of them.
  [[nodiscard]] std::size_t place_of(std::uint32_t column) const {
    if (terms.empty() || column <= terms.front().column) return 0;
    const std::size_t in_run = column - terms.front().column;
    if (in_run < terms.size() && terms[in_run].column == column) return in_run;
    return std::ranges::lower_bound(terms, column, {}, &Term::column) - terms.begin();
  }
  [[nodiscard]] std::int64_t operator[](std::uint32_t column) const {
    const std::size_t place = place_of(column);
    return place < terms.size() && terms[place].column == column ? terms[place].value : 0;
  }
  void add(std::uint32_t column, std::int64_t value) {
    const auto term = terms.begin() + static_cast<std::ptrdiff_t>(place_of(column));
    if (term != terms.end() && term->column == column) {
      term->value += value;
    } else {
      terms.insert(term, {column, value});
    }
  }
};

struct Sparse {
  using Weight = std::int64_t;
  using Gain = Score;
  using Cell = SparseRow;
  using Mass = const SparseRow*;
  using Terms = GeneralTerms;
  static constexpr bool kGeneral = true;

  static std::uint32_t width(const Terms& /*terms*/) { return 1; }
  static Mass at(const Terms& /*terms*/, const Cell* rows, std::size_t row) { return rows + row; }
  static Weight size(Mass mass) { return mass->bulk; }
  static std::int64_t load(Mass mass) { return mass->load; }

  static void add(const Terms& /*terms*/, Cell* row, Mass node) { add_times(1, *row, *node); }
  static void remove(const Terms& /*terms*/, Cell* row, Mass node) { add_times(-1, *row, *node); }
  static void seal(const Terms& /*terms*/, Cell* /*row*/) {}

  static Gain penalty(const Terms& terms, Mass node, Mass volume) {
    if (volume == nullptr) return 0;
    return pair(terms, *node, *volume) +
           General::cost_of_excess(General::crowding(terms, node->load, volume->load));
  }
  static Gain penalty_within(const Terms& terms, Mass node, Mass volume) {
    return pair(terms, *node, *volume) - pair(terms, *node, *node) +
           General::cost_of_excess(General::crowding(terms, node->load, volume->load - node->load));
  }
  static Gain penalty_of_move(const Terms& terms, Mass node, Mass from, Mass to) {
    return penalty(terms, node, to) - penalty_within(terms, node, from);
  }
  static Gain own_penalty(const Terms& terms, Mass volume) {
    return pair(terms, *volume, *volume) + 2 * General::cost_of_excess(General::excess(terms, volume->load));
  }

  /// Into a row of General that is clear.
  static void spread(const Terms& terms, const SparseRow& mass, General::Cell* row) {
    row[General::kLoad] = mass.load;
    row[General::kBulk] = mass.bulk;
    for (const auto [column, value] : mass.terms) row[column] = value;
    General::seal(terms, row);
  }

 private:
  static void add_times(std::int64_t sign, SparseRow& row, const SparseRow& node) {
    row.load += sign * node.load;
    row.bulk += sign * node.bulk;
    for (const auto [column, value] : node.terms) row.add(column, sign * value);
    if (row.load == 0 && row.bulk == 0) row.terms.clear();
  }
  static Gain pair(const Terms& terms, const SparseRow& one, const SparseRow& other) {
    if (one.terms.size() > other.terms.size()) return pair(terms, other, one);
    Gain sum = 0;
    for (const auto [column, value] : one.terms)
      sum += Gain{column < terms.first_negative ? value : -value} * other[column];
    return sum;
  }
};

}  // namespace modcsa

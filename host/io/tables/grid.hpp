// A table of numbers, with or without names along the top and the side.
#pragma once

#include "io/tables/listing.hpp"
#include "io/tables/sample.hpp"

namespace modcsa::io {

class Grid {
 public:
  /// Unless `whole`, it measures only as much of a long table as tells that it is not square.
  Grid(const Table& table, const ReadOptions& options, bool whole);

  std::size_t first_line = 1;  ///< Of the top row, below any title.
  std::size_t rows = 0;        ///< Of cells.
  std::size_t columns = 0;
  Row heads;                 ///< Empty, or the columns' names.
  Row side;                  ///< Empty, or the rows'.
  bool numeric = true;       ///< Whether all cells are numbers or gaps.
  bool open_corner = false;  ///< Whether the rows' names have no name themselves.
  bool sparse = false;       ///< Whether zeros abound, also where an edge list would have its ends.
  bool fractional = false;   ///< Whether it has numbers there that are not whole, or negative.

  struct Cell {
    Edge place;
    double weight;
  };
  /// Those that are not zero.
  [[nodiscard]] std::vector<Cell> read(Listing& listing) const;
  [[nodiscard]] bool is_symmetric() const;
  [[nodiscard]] bool is_hollow() const;
  /// How many of the rows' names are also those of columns.
  [[nodiscard]] std::size_t shared_names() const;
  /// Whether the rows are the columns in turn, though their names are only numbers, or were mangled by R.
  [[nodiscard]] bool is_square_by_position() const;
  /// Whether it would make a poor edge list.
  [[nodiscard]] bool looks_like_cells() const;

 private:
  /// Calls body(row's index, rows, first column of cells).
  template <class Body>
  void for_each_row(const Body& body) const;

  Table table_;
};

}  // namespace modcsa::io

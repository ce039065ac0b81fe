// NumPy's .npy: a matrix, a two-mode table or a list of edges.
#include <cmath>

#include "io/bytes/npy.hpp"
#include "io/formats/detect.hpp"

namespace modcsa::io {

bool announces_npy(std::string_view bytes, std::string_view /*path*/) {
  return bytes.starts_with("\x93NUMPY");
}

void read_npy(std::string_view bytes, Listing& listing) {
  const NpyArray array(bytes);
  if (array.shape.size() != 2 || array.size() == 0)
    throw Error(fmt::format("the array has the shape ({}); save one matrix, or a list of edges",
                            fmt::join(array.shape, ", ")));
  const std::uint64_t rows = array.shape[0];
  const std::uint64_t columns = array.shape[1];
  const auto at = [&](std::uint64_t row, std::uint64_t column) {
    return array.by_columns ? column * rows + row : row * columns + column;
  };
  const std::string format = lower(listing.options.format);
  // PyTorch Geometric keeps the edges in two rows.
  const bool turned = rows == 2 && columns > 3 && format != "two-mode" && !listing.options.graph.bipartite;
  if (format == "edges" || turned || (columns <= 3 && format != "matrix" && format != "two-mode")) {
    std::string text;
    for (std::uint64_t row = 0; row < (turned ? columns : rows); ++row) {
      for (std::uint64_t column = 0; column < (turned ? rows : columns); ++column)
        text += array.spelled(turned ? at(column, row) : at(row, column)) + '\t';
      text.back() = '\n';
    }
    if (rows == columns && format != "edges")
      throw Error(
          "this small square may be a matrix (--format matrix), or an edge list (--format edges); pass the "
          "option that says which");
    return Detected(text, listing.options).read(listing);
  }
  if (rows != columns && format == "matrix")
    throw Error(
        "the array is not square; pass --format two-mode if its rows and columns are two kinds of node");
  const bool two_mode = rows != columns || format == "two-mode" || listing.options.graph.bipartite;
  if (two_mode) listing.declare_modes(rows, columns);
  if (!two_mode) listing.list.nodes = static_cast<std::uint32_t>(rows);
  listing.weight_origin = "the array's values";
  for (std::uint32_t row = 0; row < rows; ++row) {
    for (std::uint32_t column = 0; column < columns; ++column) {
      listing.list.dense = true;
      const double weight = listing.cell(array[at(row, column)], row == column && !two_mode);
      if (weight != 0)
        listing.add(row, column + (two_mode ? rows : 0), weight,
                    two_mode ? Direction::kTwoWay : Direction::kOneWay);
    }
  }
}

Format npy_format() {
  return {.name = "npy",
          .read = read_npy,
          .announces = announces_npy,
          .binary = true,
          .has_columns = true,
          .has_attributes = true};
}

}  // namespace modcsa::io

// SciPy's sparse matrices, and NumPy's archives of arrays.
#include <cmath>
#include <map>

#include "graph/symmetric_rows.hpp"
#include "io/bytes/archives.hpp"
#include "io/bytes/npy.hpp"
#include "io/formats/all_formats.hpp"
#include "support/machine.hpp"
#include "support/parallel.hpp"

namespace modcsa::io {
namespace {

class SparseReader {
 public:
  SparseReader(std::string_view bytes, const std::vector<std::string>& names, const std::string& prefix,
               Listing& listing)
      : listing_(listing) {
    std::vector<std::string> keys;
    for (const char* key :
         {"data", "indices", "indptr", "row", "col", "coords", "offsets", "shape", "format"}) {
      if (std::ranges::count(names, prefix + key + ".npy") > 0) parts_[keys.emplace_back(key)];
    }
    const int threads = listing.options.graph.threads;
    parallel_for(threads_or_all(threads), keys.size(), [&](std::size_t index, int) {
      parts_.at(keys[index]) = extract(bytes, prefix + keys[index] + ".npy");
    });
  }

  void read() {
    const NpyArray shape = part("shape");
    if (shape.size() != 2) throw Error("the sparse array is not a matrix");
    rows_ = whole(shape, 0, kMaxNodes + 1);
    columns_ = whole(shape, 1, kMaxNodes + 1);
    if (rows_ != columns_ || listing_.options.graph.bipartite) listing_.declare_modes(rows_, columns_);
    if (!listing_.two_mode) listing_.list.nodes = static_cast<std::uint32_t>(rows_);
    listing_.weight_origin = "the matrix values";
    listing_.gave_weights = true;
    const std::string layout = parts_.contains("format") ? part("format").text() : "csr";
    const NpyArray data = part("data");
    if (layout == "csr" || layout == "csc" || layout == "bsr") return read_compressed(data, layout);
    if (layout == "coo") return read_coordinates(data);
    if (layout == "dia") return read_diagonals(data);
    throw Error(fmt::format("the sparse format {} is not read; save the matrix as CSR", shown(layout)));
  }

 private:
  [[nodiscard]] NpyArray part(const std::string& key) const {
    if (!parts_.contains(key)) throw Error(fmt::format("the sparse matrix lacks its '{}'", key));
    return NpyArray(parts_.at(key));
  }

  static std::uint64_t whole(const NpyArray& array, std::size_t index, std::uint64_t bound) {
    const double value = index < array.size() ? array[index] : -1;
    if (!(value >= 0 && value < static_cast<double>(bound)))
      throw Error("an index or a size of the sparse matrix is missing, or out of range");
    return static_cast<std::uint64_t>(value);
  }

  void add(std::uint64_t row, std::uint64_t column, double value) {
    if (const double weight = listing_.cell(value, false); weight != 0) {
      listing_.add(static_cast<std::uint32_t>(row),
                   static_cast<std::uint32_t>(column + (listing_.two_mode ? rows_ : 0)), weight,
                   listing_.two_mode ? Direction::kTwoWay : Direction::kOneWay);
    }
  }

  template <class Index, class Value>
  bool take_triangle(const NpyArray& offsets, const NpyArray& indices, std::span<const Value> values) {
    auto list = upper_triangle<Index, Value>(offsets.as<Index>(), indices.as<Index>(), values);
    if (list) listing_.list = std::move(*list);
    return listing_.merged = list.has_value();
  }

  bool read_symmetric(const NpyArray& data, const NpyArray& offsets, const NpyArray& indices) {
    if (listing_.two_mode || listing_.options.graph.directed || offsets.size() != rows_ + 1) return false;
    const auto take = [&](auto values) {
      return take_triangle<std::int32_t>(offsets, indices, values) ||
             take_triangle<std::int64_t>(offsets, indices, values);
    };
    if (!data.as<float>().empty()) return take(data.as<float>());
    if (!data.as<double>().empty()) return take(data.as<double>());
    if (!data.as<std::int64_t>().empty()) return take(data.as<std::int64_t>());
    std::vector<double> values(data.size());
    for (std::size_t index = 0; index < values.size(); ++index) values[index] = data[index];
    return take(std::span<const double>(values));
  }

  void read_compressed(const NpyArray& data, const std::string& layout) {
    const NpyArray offsets = part("indptr");
    const NpyArray indices = part("indices");
    if (layout != "bsr" && read_symmetric(data, offsets, indices)) return;
    const bool blocks = layout == "bsr" && data.shape.size() == 3 && data.size() > 0;
    const std::uint64_t height = blocks ? data.shape[1] : 1;
    const std::uint64_t width = blocks ? data.shape[2] : 1;
    const bool turned = layout == "csc";
    if (data.size() != indices.size() * height * width)
      throw Error("the sparse matrix has not one value for each index");
    for (std::uint64_t major = 0, at = 0; major < (turned ? columns_ : rows_) / height; ++major) {
      for (const std::uint64_t end = whole(offsets, major + 1, indices.size() + 1); at < end; ++at) {
        const std::uint64_t minor = whole(indices, at, (turned ? rows_ : columns_) / width);
        for (std::uint64_t cell = 0; cell < height * width; ++cell)
          add(turned ? minor : major * height + cell / width, turned ? major : minor * width + cell % width,
              data[at * height * width + cell]);
      }
    }
  }

  void read_coordinates(const NpyArray& data) {
    const bool joined = parts_.contains("coords");
    const NpyArray rows = part(joined ? "coords" : "row");
    const NpyArray columns = part(joined ? "coords" : "col");
    for (std::size_t at = 0; at < data.size(); ++at)
      add(whole(rows, at, rows_), whole(columns, at + (joined ? data.size() : 0), columns_), data[at]);
  }

  void read_diagonals(const NpyArray& data) {
    const NpyArray offsets = part("offsets");
    if (data.shape.size() != 2 || data.shape[0] != offsets.size())
      throw Error("the sparse matrix has not one offset for each diagonal");
    for (std::size_t diagonal = 0; diagonal < offsets.size(); ++diagonal) {
      for (std::uint64_t column = 0; column < std::min(columns_, data.shape[1]); ++column) {
        const double row = static_cast<double>(column) - offsets[diagonal];
        const std::size_t at =
            data.by_columns ? column * offsets.size() + diagonal : diagonal * data.shape[1] + column;
        if (row >= 0 && row < static_cast<double>(rows_))
          add(static_cast<std::uint64_t>(row), column, data[at]);
      }
    }
  }

  Listing& listing_;
  std::map<std::string, std::string> parts_;
  std::uint64_t rows_ = 0;
  std::uint64_t columns_ = 0;
};

}  // namespace

bool announces_npz(std::string_view bytes, std::string_view /*path*/) {
  if (!bytes.starts_with("PK\3\4")) return false;
  const std::vector<std::string> names = members_of(bytes);
  return !names.empty() &&
         std::ranges::all_of(names, [](const std::string& name) { return name.ends_with(".npy"); });
}

void read_npz(std::string_view bytes, Listing& listing) {
  const std::vector<std::string> names = members_of(bytes);
  const auto has = [&](const std::string& name) { return std::ranges::count(names, name + ".npy") > 0; };
  std::string member = listing.options.member;
  if (member.ends_with(".npy")) member.resize(member.size() - 4);
  if (member.empty() && names.size() == 1) return npy_format().read(extract(bytes, names.front()), listing);
  if (has(member)) return npy_format().read(extract(bytes, member + ".npy"), listing);
  // Collections of graphs store several sparse matrices, each under a prefix.
  for (const std::string& prefix : member.empty() ? std::vector<std::string>{"", "adj_", "adj_matrix."}
                                                  : std::vector{member + "_", member + "."}) {
    if (has(prefix + "shape") && has(prefix + "data"))
      return SparseReader(bytes, names, prefix, listing).read();
  }
  std::vector<std::string> listed;
  for (const std::string& name : std::span(names).first(std::min<std::size_t>(names.size(), 20)))
    listed.push_back(shown(name.substr(0, name.rfind('.'))));
  throw Error(fmt::format("it holds the arrays {}; pass --member with the one that is the graph",
                          fmt::join(listed, ", ")));
}

Format npz_format() {
  return {.name = "npz",
          .read = read_npz,
          .announces = announces_npz,
          .binary = true,
          .has_columns = true,
          .has_attributes = true,
          .extensions = {".npz"}};
}

}  // namespace modcsa::io

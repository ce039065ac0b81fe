// The graph formats. Reading, --format and its help all read this table.
#pragma once

#include "io/formats/readers.hpp"

namespace modcsa::io {

struct Format {
  std::string_view name;
  Reader* read;
  bool has_columns = false;     ///< Takes --source and --destination.
  bool has_attributes = false;  ///< Takes --weight.
  std::vector<std::string_view> aliases{};
};

/// Throws a UsageError that lists the valid names.
const Format& find_format(std::string_view name);
/// "mtx, edges, ..."
std::string format_names();

}  // namespace modcsa::io

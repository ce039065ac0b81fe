// The graph formats. Reading, detection, --format and its help all read this table.
#pragma once

#include "io/formats/readers.hpp"

namespace modcsa::io {

struct Format {
  std::string_view name;
  Reader* read;
  Announces* announces = nullptr;
  Fits* fit = nullptr;
  std::string_view reading{};  ///< What a table would be, if it fits.
  bool binary = false;
  bool has_columns = false;     ///< Takes --source and --destination.
  bool has_attributes = false;  ///< Takes --weight.
  std::vector<std::string_view> aliases{};
};

/// Where several announce themselves, the first counts.
const std::vector<Format>& all_formats();
/// Throws a UsageError that lists the valid names.
const Format& find_format(std::string_view name);
/// "mtx, edges, ..."
std::string format_names();

}  // namespace modcsa::io

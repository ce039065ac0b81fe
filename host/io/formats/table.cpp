#include "io/formats/table.hpp"

#include <algorithm>

namespace modcsa::io {

const std::vector<Format>& all_formats() {
#define MODCSA_ROW(name) name##_format(),
  static const std::vector<Format> kFormats{
#include "io/formats/table.inc"
  };
#undef MODCSA_ROW
  return kFormats;
}

const Format& find_format(std::string_view name) {
  for (const Format& format : all_formats()) {
    if (format.name == name || std::ranges::count(format.aliases, name) > 0) return format;
  }
  throw UsageError(fmt::format("{} is not a format; choose from {}", shown(name), format_names()));
}

std::string format_names() {
  std::string names;
  for (const Format& format : all_formats()) {
    if (!format.name.empty()) (names += names.empty() ? "" : ", ") += format.name;
  }
  return names;
}

}  // namespace modcsa::io

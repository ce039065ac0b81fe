#include "io/formats/all_formats.hpp"

namespace modcsa::io {

const std::vector<Format>& all_formats() {
#define MODCSA_ROW(name) name##_format(),
  static const std::vector<Format> kFormats{
#include "io/formats/all_formats.inc"
  };
#undef MODCSA_ROW
  return kFormats;
}

}  // namespace modcsa::io

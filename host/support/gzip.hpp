// gzip. io/bytes/gzip.cpp defines it with zlib, and no_gzip.cpp for the core library, which has none.
#pragma once

#include <string>
#include <string_view>

namespace modcsa {

std::string zip(std::string_view bytes);
std::string unzip(std::string& zipped);

/// The bytes themselves, unless they are gzipped.
inline std::string unzipped(std::string bytes) {
  if (bytes.starts_with("\x1F\x8B")) return unzip(bytes);
  return bytes;
}

}  // namespace modcsa

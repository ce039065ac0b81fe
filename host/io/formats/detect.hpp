// Tells the format from the content.
#pragma once

#include "io/formats/all_formats.hpp"

namespace modcsa::io {

/// Null unless the bytes are of a binary format.
const Format* detect_binary(std::string_view bytes);

/// A format that announces itself, or else the reading of a table that clearly fits best. Throws, with the
/// options that choose, where none leads.
const Format& detect_format(std::string_view text, std::string_view path, const ReadOptions& options);

}  // namespace modcsa::io

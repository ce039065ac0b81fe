#pragma once

#include "modcsa/io.hpp"

namespace modcsa::io {

/// The name of the format, from the content. `path`, in lower case, serves only as a hint.
std::string_view detect_format(std::string_view text, std::string_view path, const ReadOptions& options);

}  // namespace modcsa::io

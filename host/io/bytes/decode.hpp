// The one place where bytes become text.
#pragma once

#include <string>

#include "modcsa/errors.hpp"
#include "support/input.hpp"

namespace modcsa::io {

bool is_utf8(std::string_view bytes);
/// Unzips, and gives UTF-8 without a byte-order mark and with '\n' line ends. Empty text is refused.
std::string decode(std::string bytes, const std::string& encoding, int threads = 1);

}  // namespace modcsa::io

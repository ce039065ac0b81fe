// The one place where bytes become text.
#pragma once

#include <string>

#include "modcsa/errors.hpp"
#include "support/input.hpp"

namespace modcsa::io {

/// Leaves UTF-8 as it is, and takes anything else for Windows-1252.
std::string as_utf8(std::string bytes, const Notify& notify);
/// Unzips, and gives UTF-8 without a byte-order mark and with '\n' line ends. Empty text is refused.
std::string decode(std::string bytes, const std::string& encoding, const Notify& notify, int threads = 1);

}  // namespace modcsa::io

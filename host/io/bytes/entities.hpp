#pragma once

#include <string>
#include <string_view>

namespace modcsa::io {

/// Replaces entities such as &auml; and &#228; with their characters. Any other ampersand stays.
std::string decode_entities(std::string_view text);

}  // namespace modcsa::io

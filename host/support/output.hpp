#pragma once

#include <string>
#include <string_view>

namespace modcsa {

/// Throws the Error that write_file would, so that it comes before a long search. Changes nothing.
void check_writable(const std::string& path);

/// Replaces the file atomically and durably, or throws and leaves it as it was. Gzips if the name ends in
/// .gz.
/// "-" is standard output; a device or a pipe is written in place.
void write_file(const std::string& path, std::string_view bytes);

}  // namespace modcsa

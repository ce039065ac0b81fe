#pragma once

#include <atomic>
#include <string>
#include <string_view>

namespace modcsa {

/// Whether the path is "-" for standard output, a device, a pipe, or an open descriptor such as /dev/fd/1.
bool is_stream(const std::string& path);

/// Whether both paths lead to one regular file, or would once it is made.
bool same_file(const std::string& one, const std::string& other);

/// Once the flag is set, a write fails if its stream takes nothing for half a second.
void abandon_stalled_writes_after(const std::atomic<bool>& flag);

/// Throws the Error that write_file would, so that it comes before a long search. Changes nothing.
void check_writable(const std::string& path);

/// Replaces the file atomically and durably, or throws and leaves it as it was. Gzips if the name ends in
/// .gz. A stream is appended to, and a terminal gets pictures of control characters.
void write_file(const std::string& path, std::string_view bytes);

}  // namespace modcsa

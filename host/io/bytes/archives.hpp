// Compression and archives, through libarchive. Nothing is unpacked to disk.
#pragma once

#include <string>
#include <vector>

#include "modcsa/errors.hpp"

namespace modcsa::io {

/// The bytes themselves, unless they are compressed with gzip, xz, zstd or bzip2.
std::string decompressed(std::string bytes);

/// Whether they are a zip or a tar archive.
bool is_archive(std::string_view bytes);

/// The names of its regular files.
std::vector<std::string> members_of(std::string_view archive);
/// Throws if there is no such member.
std::string extract(std::string_view archive, const std::string& name);

}  // namespace modcsa::io

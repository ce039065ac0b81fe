// The one place where bytes become text.
#pragma once

#include <string>

#include "modcsa/errors.hpp"

namespace modcsa::io {

/// The whole of a file, or of standard input for "-". Errors do not name the file.
std::string read_bytes(const std::string& path);

/// The bytes themselves, unless they are gzipped.
std::string unzipped(std::string bytes);

/// Unzips, and gives UTF-8 without a byte-order mark and with '\n' line ends. Empty text is refused.
std::string decode(std::string bytes, const std::string& encoding, const Notify& notify);

/// Runs `read`, and puts the file's name before the message of any Error.
template <class Read>
auto naming_file(const std::string& path, const Read& read) {
  try {
    return read();
  } catch (const UsageError&) {
    throw;
  } catch (const Error& error) {
    throw Error((path == "-" ? "standard input" : path) + ": " + error.what());
  }
}

}  // namespace modcsa::io

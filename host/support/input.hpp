// The bytes of a file.
#pragma once

#include <string>

#include "modcsa/errors.hpp"

namespace modcsa {

/// The whole of a file, or of standard input for "-". Errors do not name the file.
std::string read_bytes(const std::string& path, int threads = 1);

/// Enlarges a buffer by half, or throws if memory would not hold it twice. A large buffer that holds only a
/// part of what is to come is judged by the whole.
void grow_buffer(std::string& buffer, double part_done = 1);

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

}  // namespace modcsa

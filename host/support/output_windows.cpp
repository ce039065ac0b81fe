// Writing under Windows, where the core writes only checkpoints.
#include "support/output.hpp"

#ifdef _WIN32

#include <filesystem>
#include <fstream>

#include "modcsa/errors.hpp"
#include "support/gzip.hpp"
#include "support/strings.hpp"

namespace modcsa {
namespace {

std::filesystem::path native_path(const std::string& path) {
  return std::u8string(path.begin(), path.end());
}

std::filesystem::path write_beside(const std::string& path, std::string_view bytes) {
  const std::filesystem::path temporary = native_path(path + ".modcsa-tmp");
  std::ofstream file(temporary, std::ios::binary);
  file << (has_extension(path, ".gz") ? zip(bytes) : std::string(bytes));
  file.close();
  if (!file) throw Error(path + ": cannot write it");
  return temporary;
}

}  // namespace

void check_writable(const std::string& path) {
  std::filesystem::remove(write_beside(path, ""));
}

void write_file(const std::string& path, std::string_view bytes) {
  std::error_code failure;
  std::filesystem::rename(write_beside(path, bytes), native_path(path), failure);
  if (failure) throw Error(path + ": cannot write it: " + failure.message());
}

}  // namespace modcsa

#endif

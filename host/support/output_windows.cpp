// Writing under Windows.
#include "support/output.hpp"

#ifdef _WIN32

#include <io.h>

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

bool is_stream(const std::string& path) {
  return path == "-" || lower(path) == "nul";
}

bool same_file(const std::string& one, const std::string& other) {
  std::error_code ignored;
  const auto whole = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(native_path(path), ignored), ignored);
  };
  return !is_stream(one) && (_wcsicmp(whole(one).c_str(), whole(other).c_str()) == 0);
}

void abandon_stalled_writes_after(const std::atomic<bool>& /*flag*/) {}

void check_writable(const std::string& path) {
  if (!is_stream(path)) std::filesystem::remove(write_beside(path, ""));
}

void write_file(const std::string& path, std::string_view bytes) {
  if (path == "-") {
    const std::string text = _isatty(_fileno(stdout)) != 0 ? visible(bytes) : std::string(bytes);
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
      throw Error("standard output: cannot write it");
  }
  if (is_stream(path)) return;
  std::error_code failure;
  std::filesystem::rename(write_beside(path, bytes), native_path(path), failure);
  if (failure) throw Error(path + ": cannot write it: " + failure.message());
}

}  // namespace modcsa

#endif

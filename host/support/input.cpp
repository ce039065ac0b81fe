#include "support/input.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <span>
#include <system_error>

#include "support/machine.hpp"
#include "support/parallel.hpp"
#include "support/scratch.hpp"
#include "support/system.hpp"

namespace modcsa {
void grow_buffer(std::string& buffer, double part_done) {
  constexpr std::size_t kEnoughToJudge = 1U << 26U;
  if (buffer.size() >= kEnoughToJudge) {
    const double whole = static_cast<double>(buffer.size()) / std::max(part_done, 1e-6);
    require_memory(static_cast<std::uint64_t>(2 * whole),
                   "unpacking this file, at the rate at which it expands,");
  }
  const std::size_t size = std::max<std::size_t>(1U << 12U, buffer.size() + buffer.size() / 2);
  require_memory(2 * size, "reading this much text");
  buffer.resize(size);
}

namespace {

/// The bytes that a regular file is known to have. False if it gave fewer.
bool read_together(std::FILE* file, std::span<char> bytes, int threads) {
  constexpr std::size_t kShare = 2U << 20U;
  const auto size = static_cast<std::int64_t>(bytes.size());
  return size == parallel_sum(threads, bytes.size(), kShare, [&](std::size_t begin, std::size_t end) {
           return os::read_at(file, bytes.subspan(begin, end - begin), begin);
         });
}

}  // namespace

std::string read_bytes(const std::string& path, int threads) {
  const auto close = [](std::FILE* file) {
    if (file != stdin) static_cast<void>(std::fclose(file));
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(path == "-" ? stdin : os::open_file(path));
  if (!file) throw Error("cannot open it: " + std::generic_category().message(errno));
  const std::filesystem::path name = std::u8string(path.begin(), path.end());
  std::error_code not_regular;
  if (path != "-" && std::filesystem::is_directory(name, not_regular))
    throw Error("it is a directory; name a file");
  std::size_t known = std::filesystem::file_size(path == "-" ? "/dev/stdin" : name, not_regular);
  if (not_regular) known = 0;
  require_memory(known, "reading this file");
  std::string bytes;
  resize_large(bytes, known + 1, threads);
  std::size_t size = 0;
  if (threads > 1 && path != "-" && known > 0 &&
      read_together(file.get(), std::span(bytes).first(known), threads) &&
      std::fseek(file.get(), static_cast<long>(known), SEEK_SET) == 0)
    size = known;
  while (true) {
    size += std::fread(bytes.data() + size, 1, bytes.size() - size, file.get());
    if (size < bytes.size()) break;
    grow_buffer(bytes);
  }
  if (std::ferror(file.get()) != 0) throw Error("cannot read it: " + std::generic_category().message(errno));
  bytes.resize(size);
  return bytes;
}

}  // namespace modcsa

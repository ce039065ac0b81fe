#include "support/input.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <span>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "support/machine.hpp"
#include "support/parallel.hpp"
#include "support/scratch.hpp"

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
bool read_together(int descriptor, std::span<char> bytes, int threads) {
  constexpr std::size_t kShare = 2U << 20U;
  const auto size = static_cast<std::int64_t>(bytes.size());
  return size == parallel_sum(threads, bytes.size(), kShare, [&](std::size_t begin, std::size_t end) {
           return pread(descriptor, bytes.data() + begin, end - begin, static_cast<off_t>(begin));
         });
}

}  // namespace

std::string read_bytes(const std::string& path, int threads) {
  const auto close = [](std::FILE* file) {
    if (file != stdin) static_cast<void>(std::fclose(file));
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(path == "-" ? stdin
                                                                     : std::fopen(path.c_str(), "rbe"));
  if (!file) throw Error("cannot open it: " + std::generic_category().message(errno));
  struct stat status {};
  fstat(fileno(file.get()), &status);
  if (S_ISDIR(status.st_mode)) throw Error("it is a directory; name a file");
  require_memory(status.st_size, "reading this file");
  std::string bytes;
  resize_large(bytes, status.st_size + 1, threads);
  std::size_t size = 0;
  if (threads > 1 && path != "-" && S_ISREG(status.st_mode) &&
      read_together(fileno(file.get()), std::span(bytes).first(status.st_size), threads) &&
      fseeko(file.get(), status.st_size, SEEK_SET) == 0)
    size = status.st_size;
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

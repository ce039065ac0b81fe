#include "support/input.hpp"

#include <sys/stat.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "support/machine.hpp"

namespace modcsa {
namespace {

std::string unzip(std::string& zipped) {
  constexpr std::size_t kStride = 1U << 30U;
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  std::string plain;
  std::size_t read = 0;
  std::size_t written = 0;
  while (true) {
    if (written == plain.size())
      grow_buffer(plain, static_cast<double>(read) / static_cast<double>(zipped.size()));
    stream.next_in = reinterpret_cast<Bytef*>(zipped.data() + read);
    stream.next_out = reinterpret_cast<Bytef*>(plain.data() + written);
    const uInt offered = stream.avail_in = static_cast<uInt>(std::min(kStride, zipped.size() - read));
    const uInt room = stream.avail_out = static_cast<uInt>(std::min(kStride, plain.size() - written));
    const int status = inflate(&stream, Z_NO_FLUSH);
    read += offered - stream.avail_in;
    written += room - stream.avail_out;
    if (status == Z_STREAM_END) {
      if (zipped.find_first_not_of('\0', read) == std::string::npos) break;
      inflateReset(&stream);
    } else if (status != Z_OK) {
      throw Error(status == Z_BUF_ERROR ? "the gzip data is cut short; get the file again"
                                        : "the gzip data is damaged; get the file again");
    }
  }
  plain.resize(written);
  return plain;
}

}  // namespace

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

std::string read_bytes(const std::string& path) {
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
  std::string bytes(status.st_size + 1, '\0');
  std::size_t size = 0;
  while ((size += std::fread(bytes.data() + size, 1, bytes.size() - size, file.get())) == bytes.size())
    grow_buffer(bytes);
  if (std::ferror(file.get()) != 0) throw Error("cannot read it: " + std::generic_category().message(errno));
  bytes.resize(size);
  return bytes;
}

std::string unzipped(std::string bytes) {
  if (bytes.starts_with("\x1F\x8B")) return unzip(bytes);
  return bytes;
}

}  // namespace modcsa

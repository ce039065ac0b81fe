#include "support/gzip.hpp"

#include <zlib.h>

#include <algorithm>
#include <memory>

#include "support/input.hpp"

namespace modcsa {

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
    const auto offered = static_cast<uInt>(std::min(kStride, zipped.size() - read));
    const auto room = static_cast<uInt>(std::min(kStride, plain.size() - written));
    stream.avail_in = offered;
    stream.avail_out = room;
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

std::string zip(std::string_view bytes) {
  std::string zipped;
  // A gzip file may be a series of members.
  do {
    const std::string_view piece = bytes.substr(0, 1U << 28U);
    bytes.remove_prefix(piece.size());
    z_stream stream{};
    if (deflateInit2(&stream, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY) != Z_OK)
      throw std::bad_alloc();
    const std::size_t start = zipped.size();
    stream.avail_out = static_cast<uInt>(deflateBound(&stream, piece.size()));
    zipped.resize(start + stream.avail_out);
    stream.next_out = reinterpret_cast<Bytef*>(zipped.data() + start);
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(piece.data()));
    stream.avail_in = static_cast<uInt>(piece.size());
    deflate(&stream, Z_FINISH);
    zipped.resize(start + stream.total_out);
    deflateEnd(&stream);
  } while (!bytes.empty());
  return zipped;
}

}  // namespace modcsa

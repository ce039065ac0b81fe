#include "io/bytes/decode.hpp"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <cerrno>
#include <memory>

#include "io/bytes/archives.hpp"
#include "io/text/lines.hpp"
#include "support/parallel.hpp"

namespace modcsa::io {
namespace {

using namespace std::string_view_literals;

std::size_t line_of(std::string_view text, std::size_t offset) {
  return Lines(text.substr(0, offset)).most_left();
}

void refuse_other_containers(std::string_view bytes) {
  constexpr std::pair<std::string_view, const char*> kSignatures[] = {
      {"PK\3\4", "a zip archive or a workbook; unpack it, or save it as CSV"},
      {"\xD0\xCF\x11\xE0", "an old Excel workbook; save it as .xlsx or CSV"},
      {"\x89HDF", "HDF5; save its matrix as .npz or Matrix Market"},
      {"MATLAB 5", "a MATLAB file; save its matrix as Matrix Market or CSV"},
      {"PAR1\x15", "Parquet; save it as CSV"}};
  for (const auto& [signature, what] : kSignatures) {
    if (bytes.starts_with(signature)) throw Error(fmt::format("the file is {}", what));
  }
}

/// The offset of the first byte that is not UTF-8, or npos.
std::size_t first_invalid(std::string_view text) {
  const auto* const bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  for (std::size_t at = 0; at < text.size();) {
    utf8proc_int32_t point = 0;
    const auto length =
        bytes[at] < 0x80 ? 1 : utf8proc_iterate(bytes + at, std::ssize(text.substr(at, 4)), &point);
    if (length < 0) return at;
    at += length;
  }
  return std::string::npos;
}

std::string convert(std::string& bytes, const std::string& encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1)
    throw Error(fmt::format("the encoding {} is unknown; name another with --encoding", shown(encoding)));
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> guard(handle, iconv_close);
  std::string text;
  char* from = bytes.data();
  std::size_t left = bytes.size();
  std::size_t written = 0;
  // A last call without input flushes: some encodings hold a letter back in case an accent follows.
  for (bool flushed = false; !flushed;) {
    flushed = left == 0;
    if (!flushed || text.size() - written < 64) grow_buffer(text);
    char* to = text.data() + written;
    std::size_t room = text.size() - written;
    const bool failed =
        iconv(handle, flushed ? nullptr : &from, &left, &to, &room) == static_cast<std::size_t>(-1) &&
        errno != E2BIG;
    written = text.size() - room;
    if (failed)
      fail_at(line_of(text, written), "the text is not {}; name its encoding with --encoding",
              shown(encoding));
  }
  text.resize(written);
  return text;
}

/// What a byte-order mark or an XML declaration says. Empty if nothing does.
std::string marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  const std::string_view declaration =
      bytes.substr(0, std::min<std::size_t>(bytes.substr(0, 200).find('>'), 200));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (!bytes.starts_with("<?xml") || open == std::string::npos) return "";
  // The C library's iconv passes over a blank in the name, and GNU's own does not.
  const std::string name =
      lower(declaration.substr(open + 1, declaration.find_first_of("\"' \t\r\n", open + 1) - open - 1));
  return name.starts_with("utf") || first_invalid(bytes) == std::string::npos ? "" : name;
}

/// With no carriage return and no NUL, as most large files are.
bool is_plain_ascii(std::string_view text, int threads) {
  return 0 == parallel_sum(threads, text.size(), 1U << 20U, [text](std::size_t begin, std::size_t end) {
           std::uint8_t odd = 0;
           for (const char c : text.substr(begin, end - begin))
             odd |= static_cast<std::uint8_t>(static_cast<int>(static_cast<signed char>(c) <= 0) |
                                              static_cast<int>(c == '\r'));
           return odd;
         });
}

/// Lines end in '\n'. Any of them may begin with a byte-order mark, where files were joined end to end.
void tidy_lines(std::string& text) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  std::size_t written = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == kMark[0] && (written == 0 || text[written - 1] == '\n') &&
        text.compare(at, 3, kMark) == 0) {
      at += 2;
    } else if (text[at] != '\r') {
      text[written++] = text[at];
    } else if (text[at + 1] != '\n') {
      text[written++] = '\n';
    }
  }
  text.resize(written);
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  return first_invalid(bytes) == std::string::npos;
}

std::string decode(std::string bytes, const std::string& encoding, int threads) {
  bytes = decompressed(std::move(bytes));
  refuse_other_containers(bytes);
  if (const std::string known = encoding.empty() ? marked_encoding(bytes) : encoding; !known.empty())
    bytes = convert(bytes, known);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS.
  if (!is_plain_ascii(bytes, threads)) {
    tidy_lines(bytes);
    if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos)
      fail_at(line_of(bytes, zero),
              "the file holds binary data, not text; export the graph in a text format, or name its "
              "--encoding if it is UTF-16");
    if (const std::size_t invalid = first_invalid(bytes); invalid != std::string::npos)
      fail_at(line_of(bytes, invalid),
              "the text is not UTF-8; name its encoding, as with --encoding windows-1252 for Western "
              "European text from Windows");
  }
  if (bytes.find_first_not_of(" \t\n") == std::string::npos) throw Error("the file is empty");
  return bytes;
}

}  // namespace modcsa::io

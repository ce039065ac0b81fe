#include "io/bytes/decode.hpp"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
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
  for (std::size_t at = 0; at < text.size();) {
    if (std::uint64_t eight = 0; at + 8 <= text.size()) {
      std::memcpy(&eight, text.data() + at, 8);
      if ((eight & 0x8080808080808080ULL) == 0) {
        at += 8;
        continue;
      }
    }
    const auto lead = static_cast<unsigned char>(text[at]);
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 1 || length > 4 || at + length > text.size()) return at;
    std::uint32_t point = lead & (0x7FU >> length);
    for (std::size_t next = 1; next < length; ++next) {
      if ((text[at + next] & 0xC0) != 0x80) return at;
      point = point << 6U | (text[at + next] & 0x3FU);
    }
    constexpr std::uint32_t kLowest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (point < kLowest[length] || point > 0x10FFFF || point >> 11U == 0x1B) return at;
    at += std::max<std::size_t>(length, 1);
  }
  return std::string::npos;
}

/// Text in a code page hardly ever forms a valid sequence of UTF-8.
bool is_mostly_utf8(std::string_view text) {
  std::ptrdiff_t balance = 0;
  while (!text.empty()) {
    const std::size_t valid = std::min(first_invalid(text), text.size());
    balance += std::ranges::count_if(text.substr(0, valid), [](char c) { return (c & 0xC0) == 0xC0; });
    balance -= valid < text.size() ? 1 : 0;
    text.remove_prefix(std::min(valid + 1, text.size()));
  }
  return balance > 0;
}

std::string convert(std::string& bytes, const std::string& encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1)
    throw Error(fmt::format("the encoding {} is unknown; name another with --encoding", shown(encoding)));
  const std::unique_ptr<void, int (*)(iconv_t)> guard(handle, iconv_close);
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

/// What a byte-order mark, the zeros of UTF-16 or UTF-32, or an XML declaration says. Empty if nothing does.
std::string marked_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  if (bytes.size() >= 8 && bytes.size() % 4 == 0) {
    // The top two bytes of a character in the basic plane are zero, and so would be a NUL in UTF-16.
    if (bytes.substr(2, 2) == "\0\0"sv && !bytes.starts_with("\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0"sv) && bytes.substr(2, 2) != "\0\0"sv && bytes[4] == 0) return "UTF-32BE";
  }
  if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[2] == 0) == (bytes[0] == 0)) {
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  }
  const std::string_view declaration =
      bytes.substr(0, std::min<std::size_t>(bytes.substr(0, 200).find('>'), 200));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (!bytes.starts_with("<?xml") || open == std::string::npos) return "";
  const std::string name =
      lower(declaration.substr(open + 1, declaration.find(bytes[open], open + 1) - open - 1));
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

void unify_line_ends(std::string& text) {
  std::size_t written = text.find('\r');
  if (written == std::string::npos) return;
  for (std::size_t at = written; at < text.size(); ++at) {
    if (text[at] != '\r') {
      text[written++] = text[at];
    } else if (text[at + 1] != '\n') {
      text[written++] = '\n';
    }
  }
  text.resize(written);
}

}  // namespace

std::string as_utf8(std::string bytes, const Notify& notify) {
  if (const std::size_t invalid = first_invalid(bytes); invalid != std::string::npos) {
    const std::size_t line = line_of(bytes, invalid);
    if (is_mostly_utf8(bytes))
      fail_at(line,
              "this line is not UTF-8, though the rest of the file is; correct it, or name the file's "
              "--encoding");
    bytes = convert(bytes, "WINDOWS-1252");
    if (notify)
      notify(fmt::format(
          "line {} is not UTF-8, so the file is read as Windows-1252 (--encoding names another)", line));
  }
  return bytes;
}

std::string decode(std::string bytes, const std::string& encoding, const Notify& notify, int threads) {
  bytes = decompressed(std::move(bytes));
  refuse_other_containers(bytes);
  if (const std::string known = encoding.empty() ? marked_encoding(bytes) : encoding; !known.empty())
    bytes = convert(bytes, known);
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS.
  if (!is_plain_ascii(bytes, threads)) {
    unify_line_ends(bytes);
    if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos)
      fail_at(line_of(bytes, zero),
              "the file holds binary data, not text; export the graph in a text format");
    bytes = as_utf8(std::move(bytes), notify);
  }
  if (bytes.find_first_not_of(" \t\n") == std::string::npos) throw Error("the file is empty");
  return bytes;
}

}  // namespace modcsa::io

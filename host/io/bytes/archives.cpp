#include <archive.h>
#include <archive_entry.h>
#include <algorithm>
#include <clocale>
#include <memory>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include "io/bytes/archives.hpp"
#include "io/text/lines.hpp"
#include "support/gzip.hpp"
#include "support/input.hpp"
#include "support/machine.hpp"

namespace modcsa::io {
namespace {

#ifdef _WIN32
struct Utf8Locale {};
#else
/// libarchive gives names in the thread's locale, and none at all where that cannot spell them.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const locale_t kUtf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    earlier_ = uselocale(kUtf8);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { uselocale(earlier_); }

 private:
  locale_t earlier_;
};
#endif

class Unpacker {
 public:
  Unpacker(std::string_view bytes, bool is_archive)
      : bytes_(bytes), is_archive_(is_archive), handle_(archive_read_new(), archive_read_free) {
    if (!handle_) throw std::bad_alloc();
    if (is_archive) {
      archive_read_support_format_zip(handle_.get());
      archive_read_support_format_tar(handle_.get());
      check(archive_read_open_memory(handle_.get(), bytes.data(), bytes.size()));
      return;
    }
    // A filter that was not built in would start another program.
    const auto support = bytes[0] == 'B'      ? archive_read_support_filter_bzip2
                         : bytes[0] == '\xFD' ? archive_read_support_filter_xz
                                              : archive_read_support_filter_zstd;
    if (support(handle_.get()) != ARCHIVE_OK)
      throw Error("this build's libarchive lacks that compression; unpack the file first");
    archive_read_support_format_raw(handle_.get());
    check(archive_read_open_memory2(handle_.get(), bytes.data(), bytes.size(), 4096));
  }

  bool next() { return check(archive_read_next_header(handle_.get(), &entry_)) != ARCHIVE_EOF; }
  [[nodiscard]] bool is_file() const { return archive_entry_filetype(entry_) == AE_IFREG; }
  [[nodiscard]] std::string name() const {
    const char* text = archive_entry_pathname_utf8(entry_);
    if (text == nullptr) text = archive_entry_pathname(entry_);
    return text == nullptr ? "" : text + (std::string_view(text).starts_with("./") ? 2 : 0);
  }

  std::string content() {
    if (entry_ == nullptr) return "";
    if (archive_entry_is_encrypted(entry_) != 0) throw Error("the archive is encrypted; unpack it first");
    const auto promised =
        static_cast<std::uint64_t>(std::clamp<la_int64_t>(archive_entry_size(entry_), 0, INT64_MAX / 4));
    require_memory(2 * promised, fmt::format("unpacking {}", shown(name())));
    // Deflate expands about a thousand times at most, so a larger promise allocates nothing until it is borne
    // out.
    std::string text(std::min<std::uint64_t>(promised, 1100 * bytes_.size()) + 1, '\0');
    for (std::size_t size = 0;;) {
      if (size == text.size()) {
        const auto consumed = static_cast<double>(archive_filter_bytes(handle_.get(), -1));
        grow_buffer(text, is_archive_ ? 1 : consumed / static_cast<double>(bytes_.size()));
      }
      const la_ssize_t count = archive_read_data(handle_.get(), text.data() + size, text.size() - size);
      if (count < 0) check(ARCHIVE_FATAL);
      size += static_cast<std::size_t>(count);
      if (count > 0) continue;
      text.resize(size);
      return text;
    }
  }

 private:
  int check(int status) const {
    if (status >= ARCHIVE_WARN) return status;
    const char* const cause = archive_error_string(handle_.get());
    throw Error(fmt::format("the packed data is damaged or cut short ({}); get the file again",
                            shown(cause != nullptr ? cause : "no cause")));
  }

  Utf8Locale locale_;
  std::string_view bytes_;
  bool is_archive_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
  archive_entry* entry_ = nullptr;
};

}  // namespace

std::string decompressed(std::string bytes) {
  const bool bzip2 = bytes.size() > 10 && bytes.starts_with("BZh") && bytes.compare(4, 6, "1AY&SY") == 0;
  // A zstd file may begin with a frame that is to be skipped.
  const bool zstd = bytes.starts_with("\x28\xB5\x2F\xFD") ||
                    (bytes.size() > 8 && bytes[0] >> 4 == 5 && bytes.compare(1, 3, "*M\x18") == 0);
  if (!bzip2 && !zstd && !bytes.starts_with("\xFD\x37zXZ")) return unzipped(std::move(bytes));
  Unpacker stream(bytes, false);
  stream.next();
  return stream.content();
}

bool is_archive(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || (bytes.size() >= 512 && bytes.substr(257, 5) == "ustar" &&
                                         bytes.substr(0, 257).find('\0') != std::string::npos);
}

std::vector<std::string> members_of(std::string_view archive) {
  constexpr std::size_t kMostMembers = 100'000;
  std::vector<std::string> names;
  for (Unpacker entries(archive, true); entries.next();) {
    if (entries.is_file()) names.push_back(entries.name());
    if (names.size() > kMostMembers)
      throw Error(fmt::format("the archive's files are past the limit of {}", kMostMembers));
  }
  return names;
}

std::string extract(std::string_view archive, const std::string& name) {
  for (Unpacker entries(archive, true); entries.next();) {
    if (entries.is_file() && entries.name() == name) return entries.content();
  }
  throw Error(fmt::format("the archive lacks {}", shown(name)));
}

}  // namespace modcsa::io

#include "support/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <atomic>
#include <cerrno>
#include <filesystem>

#include "modcsa/errors.hpp"

namespace modcsa {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& path, int code) {
  throw Error(fmt::format("{}: cannot write it: {}", path == "-" ? "standard output" : path,
                          std::generic_category().message(code)));
}

class Descriptor {
 public:
  Descriptor(int number, const std::string& path) : number_(number), path_(path) {
    if (number < 0) fail(path, errno);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  [[nodiscard]] int number() const { return number_; }
  void write_all(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = write(number_, bytes.data(), bytes.size());
      if (written < 0 && errno != EINTR) fail(path_, errno);
      if (written > 0) bytes.remove_prefix(written);
    }
  }

 private:
  int number_;
  const std::string& path_;
};

/// A new file beside the destination, which is removed unless it takes the destination's place.
class Temporary {
 public:
  explicit Temporary(const std::string& path)
      : path_(path),
        destination_(follow_links(path)),
        name_(unique_name(destination_)),
        file_(open(name_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666), path) {}
  Temporary(const Temporary&) = delete;
  Temporary& operator=(const Temporary&) = delete;
  ~Temporary() { unlink(name_.c_str()); }

  void replace_with(std::string_view bytes) {
    if (struct stat old{}; stat(destination_.c_str(), &old) == 0) fchmod(file_.number(), old.st_mode & 0777U);
    file_.write_all(bytes);
    if (fsync(file_.number()) != 0 || rename(name_.c_str(), destination_.c_str()) != 0) fail(path_, errno);
    if (const int folder = open(destination_.parent_path().c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
      fsync(Descriptor(folder, path_).number());
    }
  }

 private:
  static fs::path follow_links(const std::string& path) {
    std::error_code ignored;
    fs::path target = fs::absolute(path, ignored);
    for (int hop = 0; hop < 40 && fs::is_symlink(target, ignored); ++hop)
      target = target.parent_path() / fs::read_symlink(target, ignored);
    return target;
  }
  static fs::path unique_name(const fs::path& destination) {
    static std::atomic<unsigned> count = 0;
    const auto now = fs::file_time_type::clock::now().time_since_epoch().count();
    return destination.parent_path() /
           fmt::format(".modcsa-{}-{}-{:x}.tmp", getpid(), count++, now & 0xFFFFFF);
  }

  const std::string& path_;
  fs::path destination_;
  fs::path name_;
  Descriptor file_;
};

bool is_standard_output(const std::string& path) {
  return path == "-" || path == "/dev/stdout";
}

/// Whether the path is a device or a pipe. Throws if it exists and cannot be written.
bool is_special(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) {
    if (errno != ENOENT || path.empty() || path.ends_with('/')) fail(path, errno);
    return false;
  }
  if (S_ISDIR(status.st_mode)) fail(path, EISDIR);
  if (access(path.c_str(), W_OK) != 0) fail(path, errno);
  return !S_ISREG(status.st_mode);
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

}  // namespace

void check_writable(const std::string& path) {
  if (!is_standard_output(path) && !is_special(path)) const Temporary probe(path);
}

void write_file(const std::string& path, std::string_view bytes) {
  const std::string zipped = path.ends_with(".gz") ? zip(bytes) : "";
  if (!zipped.empty()) bytes = zipped;
  if (is_standard_output(path)) {
    Descriptor(dup(STDOUT_FILENO), path).write_all(bytes);
  } else if (is_special(path)) {
    Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC), path).write_all(bytes);
  } else {
    Temporary(path).replace_with(bytes);
  }
}

}  // namespace modcsa

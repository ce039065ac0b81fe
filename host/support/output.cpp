// Writing under POSIX.
#include "support/output.hpp"

#ifndef _WIN32

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <climits>
#include <filesystem>

#include "modcsa/errors.hpp"
#include "support/gzip.hpp"
#include "support/strings.hpp"

namespace modcsa {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& path, int code) {
  throw Error(fmt::format("{}: cannot write it: {}", path == "-" ? "standard output" : path,
                          std::generic_category().message(code)));
}

std::atomic<const std::atomic<bool>*> abandon_flag = nullptr;

/// Calls `ready`, which waits for the milliseconds given, until it returns true.
template <class Ready>
void wait_for_reader(const std::string& path, const Ready& ready) {
  constexpr int kMilliseconds = 20;
  for (int patience = 500 / kMilliseconds; !ready(kMilliseconds);) {
    const std::atomic<bool>* const flag = abandon_flag;
    if (flag != nullptr && *flag && --patience == 0) fail(path, EINTR);
  }
}

/// Whether the path is an entry of a process's table of descriptors.
bool is_descriptor(const fs::path& path) {
  std::error_code ignored;
  const fs::path folder = fs::canonical(path.parent_path(), ignored);
  return folder.filename() == "fd" && folder.string().starts_with("/proc/");
}

/// Stops at a descriptor, whose link only describes it.
fs::path follow_links(const std::string& path) {
  std::error_code ignored;
  fs::path target = fs::absolute(path == "-" ? "/proc/self/fd/1" : path, ignored);
  for (int hop = 0; hop < 40 && fs::is_symlink(target, ignored) && !is_descriptor(target); ++hop)
    target = target.parent_path() / fs::read_symlink(target, ignored);
  return target;
}

/// Our own descriptors are shared, so that writes follow those of whoever opened them.
int open_stream(const std::string& path) {
  if (path == "-") return dup(STDOUT_FILENO);
  std::error_code ignored;
  const fs::path target = follow_links(path);
  const auto own = to_count(target.filename().string());
  if (own && fs::equivalent(target.parent_path(), "/proc/self/fd", ignored))
    return dup(static_cast<int>(*own));
  int number = -1;
  wait_for_reader(path, [&](int milliseconds) {
    number = open(path.c_str(), O_WRONLY | O_APPEND | O_NONBLOCK | O_CLOEXEC);
    if (number >= 0 || errno != ENXIO || !fs::is_fifo(path, ignored)) return true;
    poll(nullptr, 0, milliseconds);
    return false;
  });
  return number;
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
    struct stat status {};
    const bool may_block = fstat(number_, &status) != 0 || !S_ISREG(status.st_mode);
    while (!bytes.empty()) {
      pollfd room{number_, POLLOUT, 0};
      wait_for_reader(path_,
                      [&](int milliseconds) { return !may_block || poll(&room, 1, milliseconds) > 0; });
      const ssize_t written = write(number_, bytes.data(),
                                    may_block ? std::min<std::size_t>(bytes.size(), PIPE_BUF) : bytes.size());
      if (written < 0 && errno != EINTR && errno != EAGAIN) fail(path_, errno);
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

/// Throws if the path exists and cannot be written, or could never name a file.
void check_existing(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) {
    const int cause = errno;
    if (cause != ENOENT || path.empty() || path.ends_with('/') || is_stream(path)) fail(path, cause);
    return;
  }
  if (S_ISDIR(status.st_mode)) fail(path, EISDIR);
  if (!is_descriptor(follow_links(path)) && access(path.c_str(), W_OK) != 0) fail(path, errno);
}

}  // namespace

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return path == "-" || is_descriptor(follow_links(path)) || fs::is_other(path, ignored);
}

bool same_file(const std::string& one, const std::string& other) {
  std::error_code ignored;
  const fs::path first = follow_links(one);
  const fs::path second = follow_links(other);
  if (fs::exists(first, ignored))
    return fs::is_regular_file(first, ignored) && fs::equivalent(first, second, ignored);
  return first.filename() == second.filename() &&
         fs::equivalent(first.parent_path(), second.parent_path(), ignored);
}

void abandon_stalled_writes_after(const std::atomic<bool>& flag) {
  abandon_flag = &flag;
}

void check_writable(const std::string& path) {
  if (path != "-") check_existing(path);
  if (has_extension(path, ".gz")) zip("");
  if (!is_stream(path)) const Temporary probe(path);
}

void write_file(const std::string& path, std::string_view bytes) {
  const std::string zipped = has_extension(path, ".gz") ? zip(bytes) : "";
  if (!zipped.empty()) bytes = zipped;
  if (path != "-") check_existing(path);
  if (is_stream(path)) {
    const Descriptor stream(open_stream(path), path);
    stream.write_all(isatty(stream.number()) != 0 ? visible(bytes) : bytes);
  } else {
    Temporary(path).replace_with(bytes);
  }
}

}  // namespace modcsa

#endif

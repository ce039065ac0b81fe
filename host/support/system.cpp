#include "support/system.hpp"

#include <algorithm>
#include <filesystem>
#include <thread>

#include "support/cgroup.hpp"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#endif
#if !defined(_WIN32) || defined(__MINGW32__)
#include <pthread.h>
#endif
#ifdef __linux__
#include <sched.h>
#endif

namespace modcsa::os {

std::string allowed_processors() {
  std::string allowed;
#ifdef __linux__
  if (cpu_set_t mask; sched_getaffinity(0, sizeof mask, &mask) == 0) {
    for (int processor = 0; processor < CPU_SETSIZE; ++processor)
      allowed += CPU_ISSET(processor, &mask) ? '1' : '0';
  }
#endif
  return allowed.empty() ? std::string(std::thread::hardware_concurrency(), '1') : allowed;
}

double processor_quota() {
  return read_cgroup_limits().processors;
}

void use_huge_pages([[maybe_unused]] std::span<char> pages) {
#ifdef MADV_HUGEPAGE
  madvise(pages.data(), pages.size(), MADV_HUGEPAGE);
#endif
}

void populate([[maybe_unused]] std::span<char> pages) {
#ifdef MADV_POPULATE_WRITE
  madvise(pages.data(), pages.size(), MADV_POPULATE_WRITE);
#endif
}

void keep_for_thread(std::shared_ptr<void> object) {
#ifdef __MINGW32__
  // MinGW frees the memory of a thread_local before it runs the destructor. It runs a key's destructor under
  // a lock without which no other thread can end, so the object is left to a thread that may wait for those.
  static const pthread_key_t key = [] {
    pthread_key_t made{};
    pthread_key_create(&made, [](void* kept) {
      std::thread([kept] { delete static_cast<std::shared_ptr<void>*>(kept); }).detach();
    });
    return made;
  }();
  delete static_cast<std::shared_ptr<void>*>(pthread_getspecific(key));
  pthread_setspecific(key, new std::shared_ptr<void>(std::move(object)));
#else
  thread_local std::shared_ptr<void> kept;
  kept = std::move(object);
#endif
}

#ifdef _WIN32

std::string host_name() {
  return "";
}

std::uint64_t memory_limit() {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  return GlobalMemoryStatusEx(&status) != 0 ? status.ullTotalPhys : UINT64_MAX;
}

void on_fork(void (* /*call*/)()) {}

std::FILE* open_file(const std::string& path) {
  return _wfopen(std::filesystem::path(std::u8string(path.begin(), path.end())).c_str(), L"rb");
}

std::int64_t read_at(std::FILE* /*file*/, std::span<char> /*bytes*/, std::size_t /*offset*/) {
  return -1;
}

#else

std::string host_name() {
  char host[256] = {};
  gethostname(host, sizeof host - 1);
  return host;
}

std::uint64_t memory_limit() {
  auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  bytes = std::min<std::uint64_t>(bytes, read_cgroup_limits().bytes);
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
  }
  return bytes;
}

void on_fork(void (*call)()) {
  pthread_atfork(nullptr, nullptr, call);
}

std::FILE* open_file(const std::string& path) {
  return std::fopen(path.c_str(), "rbe");
}

std::int64_t read_at(std::FILE* file, std::span<char> bytes, std::size_t offset) {
  return pread(fileno(file), bytes.data(), bytes.size(), static_cast<off_t>(offset));
}

#endif

}  // namespace modcsa::os

// All that the core asks of the operating system, apart from writing files. A system that lacks something
// gets a harmless answer.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <span>
#include <string>

namespace modcsa::os {

std::string host_name();
/// '1' or '0' for whether this process may use each processor.
std::string allowed_processors();
/// How many of them it may keep busy.
double processor_quota();
/// The bytes that it may use.
std::uint64_t memory_limit();

/// These two are advice, for whole huge pages.
void use_huge_pages(std::span<char> pages);
void populate(std::span<char> pages);

/// Calls it in each child of a fork.
void on_fork(void (*call)());
/// Holds one object until this thread ends, or gives it another.
void keep_for_thread(std::shared_ptr<void> object);

/// For reading bytes. The path is in UTF-8. Null, with errno, if it fails.
std::FILE* open_file(const std::string& path);
/// Threads may call it at once. Returns the bytes read, or -1 where that cannot be done.
std::int64_t read_at(std::FILE* file, std::span<char> bytes, std::size_t offset);

}  // namespace modcsa::os

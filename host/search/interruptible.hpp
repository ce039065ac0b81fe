// Runs a search on a thread of its own, so that an interpreter can see to signals and callbacks on its
// thread.
#pragma once

#include <future>
#include <mutex>

#include "modcsa/search.hpp"

namespace modcsa {

/// Calls attend(notices, the latest progress if there is any) twenty times a second. If that returns true, or
/// throws, the search is interrupted. While it waits, this thread holds an `Unlocked`.
template <class Unlocked, class Search, class Attend>
auto watch(Options options, const Search& search, const Attend& attend) {
  std::atomic<bool> interrupt = false;
  std::mutex guard;
  std::vector<std::string> notices;
  std::optional<Progress> latest;
  options.interrupt = &interrupt;
  options.notify = [&](const std::string& message) {
    const std::scoped_lock lock(guard);
    notices.push_back(message);
  };
  options.progress = [&](const Progress& now) {
    const std::scoped_lock lock(guard);
    latest = now;
  };
  auto pending = std::async(std::launch::async, [&] { return search(options); });
  try {
    for (bool done = false; !done;) {
      std::vector<std::string> messages;
      std::optional<Progress> now;
      {
        [[maybe_unused]] const Unlocked unlocked{};
        done = pending.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
        const std::scoped_lock lock(guard);
        messages.swap(notices);
        now.swap(latest);
      }
      if (attend(messages, now)) interrupt = true;
    }
  } catch (...) {
    interrupt = true;
    [[maybe_unused]] const Unlocked unlocked{};
    pending.wait();
    throw;
  }
  return pending.get();
}

}  // namespace modcsa

#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace modcsa {

/// The processes that share a search. All of them make the same calls in the same order. By default, one
/// process.
class Team {
 public:
  virtual ~Team() = default;
  static Team& alone() {
    static Team team;
    return team;
  }

  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }
  /// The rank among those on this machine.
  [[nodiscard]] virtual int local_rank() const { return 0; }
  /// Every rank's bytes, in rank order.
  virtual std::vector<std::string> all_gather(const std::string& bytes) { return {bytes}; }

  [[nodiscard]] virtual std::uint64_t bytes_gathered() const { return 0; }

  bool any(bool flag) {
    if (size() == 1) return flag;
    return std::ranges::any_of(all_gather(flag ? "1" : ""),
                               [](const std::string& sent) { return !sent.empty(); });
  }
};

}  // namespace modcsa

// CSA's state in a checkpoint of format 1: a stack of banks, and some loose members.
#pragma once

#include "population/bank.hpp"

namespace modcsa {

/// Reads that state, and gives every partition in it.
inline std::vector<Member> members_of_format_1(Archive& archive) {
  struct Tier {
    Bank bank;
    std::uint32_t counters[4]{};
    bool stalled = false;
    void archive(Archive& archive) {
      archive(bank, counters[0], counters[1], counters[2], counters[3], stalled);
    }
  };
  std::vector<Member> members;
  std::vector<Tier> tiers;
  std::vector<Member> donors;
  std::vector<Member> shaken;
  std::uint32_t confirmations = 0;
  bool flags[2]{};
  archive(members, tiers, donors, shaken, confirmations, flags[0], flags[1]);
  for (const Tier& tier : tiers) append(members, tier.bank.members());
  append(members, std::move(donors));
  append(members, std::move(shaken));
  Archive::require(std::ranges::none_of(members, &Member::empty));
  return members;
}

}  // namespace modcsa

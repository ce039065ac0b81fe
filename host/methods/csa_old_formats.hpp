// CSA's state in checkpoints of formats 1 to 3, of which the partitions are kept.
#pragma once

#include "population/bank.hpp"

namespace modcsa {

/// Reads past values of these types.
template <class... Types>
void pass_by(Archive& archive) {
  std::tuple<Types...> values;
  std::apply(archive, values);
}

inline std::vector<Member> members_of_old_format(Archive& archive) {
  using Count = std::uint64_t;
  std::vector<Member> members;
  const auto each = [&](const auto& read) {
    Count count = 0;
    for (archive(count); count > 0; --count) read();
  };
  const auto loose = [&] { each([&] { archive(members.emplace_back()); }); };
  const auto bank = [&] {
    loose();
    pass_by<double, double>(archive);
  };
  const auto an_operator = [&] {
    archive.version() == 2 ? pass_by<Count>(archive) : pass_by<std::string>(archive);
  };

  loose();
  if (archive.version() == 1) {  // A stack of banks.
    each([&] {
      bank();
      pass_by<Count, Count, Count, Count, bool>(archive);
    });
    loose();
    loose();
    pass_by<Count, bool, bool>(archive);
  } else {  // A tree of colonies.
    loose();
    each([&] { pass_by<Count, Count>(archive); });
    std::vector<Count> nodes;
    pass_by<Count, Count>(archive);
    archive(nodes);
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      pass_by<Count, bool, bool>(archive);
      each([&] {  // The turns that had not been read.
        archive(members.emplace_back());
        pass_by<Count, Count, std::string, bool, Count>(archive);
      });
      bool has_colony = false;
      archive(has_colony);
      if (!has_colony) continue;
      bank();
      each([&] {  // Its scheduler.
        if (archive.version() == 3) an_operator();
        pass_by<double, double, double, double, double, Count>(archive);
      });
      pass_by<Count, Count, Count>(archive);
      an_operator();
      an_operator();
      pass_by<Score, double, double, double, bool, bool>(archive);
      if (archive.version() == 3) pass_by<bool>(archive);
    }
  }
  std::erase_if(members, [](const Member& member) { return member.empty(); });
  return members;
}

}  // namespace modcsa

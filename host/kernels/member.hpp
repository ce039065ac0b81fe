// A scored partition, and lists of them.
#pragma once

#include <memory>

#include "kernels/partition.hpp"
#include "support/archive.hpp"

namespace modcsa {

/// Names a partition for as long as a copy of this lives. A GPU keeps its labels that long, and need not be
/// sent them again.
using Handle = std::shared_ptr<const void>;

struct Member {
  Partition partition;
  Score score = 0;
  bool used = false;  ///< Whether it has been a seed of CSA.
  Handle handle{};    ///< Null, unless the partition is as a back end returned it.

  [[nodiscard]] bool empty() const { return partition.labels.empty(); }
  void archive(Archive& archive) { archive(partition, score, used); }
};

inline std::vector<const Partition*> partitions_of(const std::vector<Member>& members) {
  std::vector<const Partition*> partitions;
  partitions.reserve(members.size());
  for (const Member& member : members) partitions.push_back(&member.partition);
  return partitions;
}

inline void sort_best_first(std::vector<Member>& members) {
  std::stable_sort(members.begin(), members.end(),
                   [](const Member& a, const Member& b) { return a.score > b.score; });
}

/// Drops the members that equal an earlier one, or one of `known`.
inline void drop_repeats(std::vector<Member>& members, const std::vector<Member>& known = {}) {
  std::vector<Member> kept;
  for (Member& member : members) {
    const auto same = [&](const Member& other) {
      return other.score == member.score && other.partition == member.partition;
    };
    if (std::ranges::none_of(kept, same) && std::ranges::none_of(known, same))
      kept.push_back(std::move(member));
  }
  members = std::move(kept);
}

inline void append(std::vector<Member>& members, std::vector<Member> more) {
  members.insert(members.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

}  // namespace modcsa

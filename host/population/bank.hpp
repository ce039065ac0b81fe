// The bank of conformational space annealing: good partitions, kept apart by a shrinking distance D_cut.
#pragma once

#include "kernels/atoms.hpp"
#include "kernels/member.hpp"

namespace modcsa {

class Bank {
 public:
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  [[nodiscard]] std::size_t size() const { return members_.size(); }
  [[nodiscard]] double cutoff() const { return cutoff_; }

  /// Takes in new members, keeps the best `limit`, and starts D_cut again at half the mean distance.
  /// `atoms` are those of the old members and the new, if they are known.
  void enlarge(std::vector<Member> members, std::size_t limit, int threads, const Atoms& atoms = {});
  /// The update rule, for each trial in turn. Returns how many entered.
  std::size_t update(std::vector<Member> trials, int threads, const Atoms& atoms = {});
  void sort() { sort_best_first(members_); }
  /// D_cut ends at a fifth of the mean distance.
  void shrink_cutoff(double ratio) { cutoff_ = std::max(cutoff_ * ratio, mean_distance_ / 5); }

  [[nodiscard]] std::vector<std::uint32_t> unused() const;
  void mark_used(std::uint32_t index) { members_[index].used = true; }
  void mark_all_unused();

  void archive(Archive& archive) { archive(members_, mean_distance_, cutoff_); }

 private:
  std::vector<Member> members_;
  double mean_distance_ = 0;
  double cutoff_ = 0;
};

}  // namespace modcsa

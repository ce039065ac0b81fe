#include "population/bank.hpp"

#include <numeric>

#include "population/variation.hpp"

namespace modcsa {
namespace {

Variation variation_of(const std::vector<const Partition*>& partitions, const Atoms& known, int threads) {
  return {partitions, known.sizes.empty() ? atoms_of(partitions, threads) : known, threads};
}

}  // namespace

void Bank::enlarge(std::vector<Member> members, std::size_t limit, int threads, const Atoms& atoms) {
  append(members_, std::move(members));
  sort_best_first(members_);
  members_.resize(std::min(members_.size(), limit));
  mark_all_unused();
  mean_distance_ = variation_of(partitions_of(members_), atoms, threads).mean_distance();
  cutoff_ = mean_distance_ / 2;
}

std::size_t Bank::update(std::vector<Member> trials, int threads, const Atoms& atoms) {
  const auto worst = [&] { return std::ranges::min_element(members_, {}, &Member::score); };
  std::erase_if(trials, [lowest = worst()->score](const Member& trial) { return trial.score <= lowest; });
  drop_repeats(trials, members_);
  if (trials.empty()) return 0;

  std::vector<const Partition*> all = partitions_of(members_);
  for (const Member& trial : trials) all.push_back(&trial.partition);
  const Variation variation = variation_of(all, atoms, threads);
  std::vector<std::size_t> held(size());  // The index in `all` of each member.
  std::iota(held.begin(), held.end(), 0);
  std::size_t entered = 0;
  for (std::size_t index = 0; index < trials.size(); ++index) {
    if (trials[index].score <= worst()->score) continue;
    const std::vector<double> distances = variation.distances(size() + index, held);
    const auto nearest = std::ranges::min_element(distances);
    const bool similar = *nearest < cutoff_ || *nearest == 0;
    const auto rival = similar ? nearest - distances.begin() : worst() - members_.begin();
    if (trials[index].score <= members_[rival].score) continue;
    members_[rival] = std::move(trials[index]);
    held[rival] = size() + index;
    ++entered;
  }
  return entered;
}

std::vector<std::uint32_t> Bank::unused() const {
  std::vector<std::uint32_t> indices;
  for (std::uint32_t index = 0; index < size(); ++index) {
    if (!members_[index].used) indices.push_back(index);
  }
  return indices;
}

void Bank::mark_all_unused() {
  for (Member& member : members_) member.used = false;
}

}  // namespace modcsa

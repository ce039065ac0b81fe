#include "operators/scheduler.hpp"

#include <cmath>

#include "operators/portfolio.hpp"

namespace modcsa {
namespace {

/// What is left of all evidence after a turn of any operator, and of an operator's after one of its own.
constexpr double kFading = 0.9;
constexpr double kOwnFading = 0.7;
/// A high rate keeps a colony going for a few turns.
constexpr double kRateFading = 0.5;
/// The least share, beside the leader's.
constexpr double kLeastShare = 0.02;
/// An operator's promise counts for this many of its attempts.
constexpr double kTrust = 0.5;
constexpr std::uint32_t kMostEffort = 12;

}  // namespace

Scheduler::Scheduler(double pass) {
  for (const OperatorRow& row : all_operators()) standings_.push_back({.price = row.price * pass});
}

void Scheduler::stagger(Key key) {
  for (std::size_t index = 0; index < standings_.size(); ++index)
    standings_[index].credit = standings_[index].price * key[index].unit();
}

std::vector<double> Scheduler::shares() const {
  double gain = 0;
  double work = 0;
  for (const Standing& standing : standings_) {
    gain += standing.gain;
    work += standing.work;
  }
  std::vector<double> shares;
  for (const Standing& standing : standings_) {
    // The rate beside the mean of all, which is taken to be its promise until there is evidence.
    const auto& row = all_operators()[shares.size()];
    const double believed = kTrust * standing.price;
    const double earned = gain > 0 ? standing.gain / gain * work : 0;
    const double rate = (earned + row.promise * believed) / (standing.work + believed);
    shares.push_back(rate * rate);
  }
  const double least = kLeastShare * std::ranges::max(shares);
  double sum = 0;
  for (double& share : shares) {
    share = std::max(share, least);
    sum += share;
  }
  for (double& share : shares) share /= sum;
  return shares;
}

std::uint32_t Scheduler::choose(const SearchGraph& graph, std::uint32_t attempts) const {
  std::vector<double> waits = shares();
  for (std::size_t index = 0; index < waits.size(); ++index) {
    const double lacking = standings_[index].price * attempts - standings_[index].credit;
    waits[index] = all_operators()[index].suits(graph) ? lacking / waits[index] : HUGE_VAL;
  }
  return static_cast<std::uint32_t>(std::ranges::min_element(waits) - waits.begin());
}

double Scheduler::best_last_rate() const {
  return std::ranges::max(standings_, {}, &Standing::last_rate).last_rate;
}

void Scheduler::record(std::uint32_t chosen, double gain, double work, double age, std::uint32_t attempts) {
  const std::vector<double> earning = shares();
  for (std::size_t index = 0; index < standings_.size(); ++index) {
    Standing& standing = standings_[index];
    standing.credit += earning[index] * work;
    standing.gain *= kFading;
    standing.work *= kFading;
    standing.last_rate *= kRateFading;
  }
  Standing& standing = standings_[chosen];
  standing.credit -= work;
  standing.gain = standing.gain * kOwnFading + gain * age;
  standing.work = standing.work * kOwnFading + work;
  standing.last_rate = gain / work;
  standing.price = work / attempts;
  if (all_operators()[chosen].takes_effort() && standing.effort < kMostEffort) {
    ++standing.effort;
    standing.price *= all_operators()[chosen].growth;
  }
}

void Scheduler::merge(const Scheduler& other) {
  for (std::size_t index = 0; index < standings_.size(); ++index) {
    Standing& own = standings_[index];
    const Standing& theirs = other.standings_[index];
    const Standing senior = theirs.effort > own.effort || own.work == 0 ? theirs : own;
    own = {senior.price, own.credit + theirs.credit, own.gain + theirs.gain, own.work + theirs.work, 0,
           senior.effort};
  }
}

void Scheduler::archive(Archive& archive) {
  const auto rows = all_operators();
  std::uint32_t count = rows.size();
  archive(count);
  standings_.resize(rows.size());
  double pass = 0;
  for (std::uint32_t entry = 0; entry < count; ++entry) {
    std::uint32_t index = archive.reading() ? kNone : entry;
    if (archive.version() > 2) {
      transfer_operator(archive, index);
    } else {
      index = index_in_format_2(entry);
    }
    Standing gone;
    Standing& standing = index == kNone ? gone : standings_[index];
    archive(standing);
    if (index != kNone && pass == 0) pass = standing.price / rows[index].price;
  }
  // An operator that the checkpoint does not know starts from its guesses.
  for (std::size_t index = 0; index < rows.size(); ++index) {
    if (standings_[index].price == 0) standings_[index].price = rows[index].price * pass;
  }
  for (const Standing& standing : standings_)
    Archive::require(standing.effort <= kMostEffort && standing.price > 0);
}

}  // namespace modcsa

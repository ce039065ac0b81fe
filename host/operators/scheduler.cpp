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
constexpr std::uint32_t kHighestLevel = 12;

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
  for (double& share : shares) sum += share = std::max(share, least);
  for (double& share : shares) share /= sum;
  return shares;
}

std::uint32_t Scheduler::choose(const SearchGraph& graph, std::uint32_t width) const {
  std::vector<double> waits = shares();
  for (std::size_t index = 0; index < waits.size(); ++index) {
    const double lacking = standings_[index].price * width - standings_[index].credit;
    waits[index] = all_operators()[index].suits(graph) ? lacking / waits[index] : HUGE_VAL;
  }
  return static_cast<std::uint32_t>(std::ranges::min_element(waits) - waits.begin());
}

double Scheduler::best_last_rate() const {
  return std::ranges::max(standings_, {}, &Standing::last_rate).last_rate;
}

void Scheduler::record(std::uint32_t chosen, double gain, double work, double age, std::uint32_t width) {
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
  standing.price = work / width;
  if (all_operators()[chosen].has_levels() && standing.level < kHighestLevel) {
    ++standing.level;
    standing.price *= all_operators()[chosen].growth;
  }
}

void Scheduler::merge(const Scheduler& other) {
  for (std::size_t index = 0; index < standings_.size(); ++index) {
    Standing& own = standings_[index];
    const Standing& theirs = other.standings_[index];
    const Standing senior = theirs.level > own.level || own.work == 0 ? theirs : own;
    own = {senior.price, own.credit + theirs.credit, own.gain + theirs.gain, own.work + theirs.work, 0,
           senior.level};
  }
}

void Scheduler::archive(Archive& archive) {
  archive(standings_);
  Archive::require(standings_.size() == all_operators().size());
  for (const Standing& standing : standings_)
    Archive::require(standing.level <= kHighestLevel && standing.price > 0);
}

}  // namespace modcsa

#include "operators/scheduler.hpp"

#include <cmath>

#include "operators/portfolio.hpp"

namespace modcsa {
namespace {

/// Any more, and the sweeps of a step would overflow.
constexpr std::uint32_t kMostEffort = 12;

double promise_of(const Policy& policy, const OperatorRow& row) {
  return row.dear ? policy.dear_promise : 1;
}

}  // namespace

Scheduler::Scheduler(const Context& context, bool dear_first) {
  const double usual = context.policy.usual_price * static_cast<double>(pass_over(context.graph));
  for (const OperatorRow& row : all_operators()) {
    const double price = usual / promise_of(context.policy, row);
    standings_.push_back({.price = price, .credit = row.dear && dear_first ? price : 0});
  }
}

std::vector<double> Scheduler::shares(const Policy& policy) const {
  double gain = 0;
  double work = 0;
  for (const Standing& standing : standings_) {
    gain += standing.gain;
    work += standing.work;
  }
  std::vector<double> shares;
  for (const Standing& standing : standings_) {
    // The rate beside the mean of all, where its promise counts for half an attempt.
    const auto& row = all_operators()[shares.size()];
    const double believed = standing.price / 2;
    const double earned = gain > 0 ? standing.gain / gain * work : 0;
    const double rate = (earned + promise_of(policy, row) * believed) / (standing.work + believed);
    shares.push_back(rate * rate);
  }
  const double least = policy.least_share * std::ranges::max(shares);
  double sum = 0;
  for (double& share : shares) {
    share = std::max(share, least);
    sum += share;
  }
  for (double& share : shares) share /= sum;
  return shares;
}

std::uint32_t Scheduler::choose(const Context& context, std::uint32_t attempts) const {
  std::vector<double> waits = shares(context.policy);
  for (std::size_t index = 0; index < waits.size(); ++index) {
    const OperatorRow& row = all_operators()[index];
    const double lacking = standings_[index].price * attempts - standings_[index].credit;
    const bool offered =
        row.suits(context.graph) && context.policy.without.find(row.name) == std::string_view::npos;
    waits[index] = offered ? lacking / waits[index] : HUGE_VAL;
  }
  return static_cast<std::uint32_t>(std::ranges::min_element(waits) - waits.begin());
}

void Scheduler::record(const Policy& policy, std::uint32_t chosen, double gain, double work,
                       std::uint32_t attempts) {
  const std::vector<double> earning = shares(policy);
  for (std::size_t index = 0; index < standings_.size(); ++index)
    standings_[index].credit += earning[index] * work;
  Standing& standing = standings_[chosen];
  standing.credit -= work;
  standing.gain += gain;
  standing.work += work;
  standing.price = work / attempts;
  if (all_operators()[chosen].deepens && standing.effort < kMostEffort) {
    ++standing.effort;
    standing.price *= 2;
  }
}

void Scheduler::merge(const Scheduler& other) {
  for (std::size_t index = 0; index < standings_.size(); ++index) {
    Standing& own = standings_[index];
    const Standing& theirs = other.standings_[index];
    const Standing senior = theirs.effort > own.effort || own.work == 0 ? theirs : own;
    own = {senior.price, own.credit + theirs.credit, own.gain + theirs.gain, own.work + theirs.work,
           senior.effort};
  }
}

void Scheduler::archive(Archive& archive) {
  const auto rows = all_operators();
  std::uint32_t count = rows.size();
  archive(count);
  standings_.resize(rows.size());
  for (std::uint32_t entry = 0; entry < count; ++entry) {
    std::uint32_t index = archive.reading() ? kNone : entry;
    if (archive.version() > 2) {
      transfer_operator(archive, index);
    } else {
      index = index_in_format_2(entry);
    }
    Standing gone;
    Standing& standing = index == kNone ? gone : standings_[index];
    double unused = 0;
    archive(standing.price, standing.credit, standing.gain, standing.work, unused, standing.effort);
  }
  // An operator that the checkpoint does not know is taken to cost what the dearest does.
  const double dearest = std::ranges::max(standings_, {}, &Standing::price).price;
  for (Standing& standing : standings_) {
    if (standing.price == 0) standing.price = dearest;
    Archive::require(standing.effort <= kMostEffort && standing.price > 0);
  }
}

}  // namespace modcsa

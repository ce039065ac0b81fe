#include "scales/envelope.hpp"

#include <algorithm>
#include <cmath>

#include "modcsa/analysis.hpp"

namespace modcsa {

SweptPartition Envelope::line_of(Membership membership) const {
  const double intercept = quality_of(graph_, membership, {objective_, 0});
  const double slope = intercept - quality_of(graph_, membership, {objective_, 1});
  const std::uint32_t communities = std::ranges::max(membership) + 1;
  return {std::move(membership), communities, intercept, slope, from_, to_};
}

bool Envelope::add(SweptPartition line) {
  const auto lead = [&](double resolution) { return value_of(line, resolution) - value_at(resolution); };
  // Its lead is concave, and so is greatest at a corner.
  if (!lines_.empty() && lead(to_) <= noise() &&
      std::ranges::none_of(lines_, [&](const SweptPartition& other) { return lead(other.from) > noise(); }))
    return false;
  const double margin = lines_.empty() ? 0 : noise() / 2;
  std::vector<SweptPartition> before;
  std::vector<SweptPartition> after;
  for (SweptPartition& other : lines_) {
    const auto beats_it_at = [&](double resolution) {
      return value_of(other, resolution) > value_of(line, resolution) + margin;
    };
    if (other.slope > line.slope && beats_it_at(other.from)) {
      before.push_back(std::move(other));
    } else if (other.slope < line.slope && beats_it_at(other.to)) {
      after.push_back(std::move(other));
    }
  }
  const auto crossing = [&](const SweptPartition& other) {
    return std::clamp((other.intercept - line.intercept) / (other.slope - line.slope), other.from, other.to);
  };
  line.from = before.empty() ? from_ : crossing(before.back());
  line.to = after.empty() ? to_ : crossing(after.front());
  if (!before.empty()) before.back().to = line.from;
  if (!after.empty()) after.front().from = line.to;
  lines_ = std::move(before);
  lines_.push_back(std::move(line));
  lines_.insert(lines_.end(), std::make_move_iterator(after.begin()), std::make_move_iterator(after.end()));
  return true;
}

std::size_t Envelope::index_at(double resolution) const {
  return std::ranges::lower_bound(lines_.begin(), lines_.end() - 1, resolution, {}, &SweptPartition::to) -
         lines_.begin();
}

double Envelope::value_at(double resolution) const {
  return value_of(lines_[index_at(resolution)], resolution);
}

double Envelope::noise() const {
  return 1e-12 * std::max({1.0, std::abs(lines_.front().intercept), std::abs(value_at(to_)) / 1000});
}

}  // namespace modcsa

// A partition's quality is a line in the resolution, so the best ones form an upper envelope.
#pragma once

#include "modcsa/scales.hpp"

namespace modcsa {

class Envelope {
 public:
  Envelope(const Graph& graph, Objective objective, double from, double to)
      : graph_(graph), objective_(objective), from_(from), to_(to) {}

  [[nodiscard]] SweptPartition line_of(Membership membership) const;
  /// Keeps it if it is the best anywhere, and tells whether it did.
  bool add(SweptPartition line);

  /// By rising resolution.
  [[nodiscard]] const std::vector<SweptPartition>& lines() const { return lines_; }
  [[nodiscard]] std::vector<SweptPartition> take() && { return std::move(lines_); }
  [[nodiscard]] std::size_t index_at(double resolution) const;
  [[nodiscard]] double value_at(double resolution) const;
  /// Differences below this are rounding.
  [[nodiscard]] double noise() const;

 private:
  const Graph& graph_;
  Objective objective_;
  double from_;
  double to_;
  std::vector<SweptPartition> lines_;
};

inline double value_of(const SweptPartition& line, double resolution) {
  return line.intercept - line.slope * resolution;
}

}  // namespace modcsa

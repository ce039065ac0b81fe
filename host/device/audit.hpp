// Checks on what a GPU returns. Each throws DeviceError.
#pragma once

#include <optional>

#include "kernels/backend.hpp"

namespace modcsa {

/// Runs a small task like the batch's first on both, and compares. That catches a search that is wrong though
/// its scores are right.
void replay_small_task(const Batch& batch, Backend& gpu, Backend& cpu);

class Audit {
 public:
  /// Every outcome must be a partition. The host scores again each record on the largest graph, and a sample
  /// of the rest. Where it has no rows, the search's last scoring from the edges is the check.
  void check(const Batch& batch, std::span<const Outcome> outcomes);

 private:
  std::uint64_t batches_ = 0;
  NodeId most_nodes_ = 0;
  std::optional<Score> record_;
};

}  // namespace modcsa

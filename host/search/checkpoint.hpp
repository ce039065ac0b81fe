// The checkpoint file; docs/checkpoints.md has the format.
#pragma once

#include <optional>

#include "modcsa/search.hpp"
#include "support/stop.hpp"
#include "support/team.hpp"

namespace modcsa {

class Checkpoint {
 public:
  struct Saved {
    std::uint32_t version;
    std::string state;
  };

  /// Does nothing if the options name no file. Only rank 0 touches it.
  Checkpoint(const Graph& graph, const Options& options, Team& team);

  /// The saved state, if the file exists. Throws, and leaves the file alone, if it cannot serve this search.
  std::optional<Saved> load();
  [[nodiscard]] bool enabled() const { return !options_.checkpoint.empty() && team_.rank() == 0; }
  /// Saves take at most about a twentieth of the time.
  [[nodiscard]] bool due() const { return enabled() && Clock::now() >= next_; }
  /// A failure gives a warning, and leaves the previous file as it was.
  void save(const std::function<std::string()>& state);

 private:
  /// One byte for the version, then the state.
  [[nodiscard]] std::string verified_state(const std::string& bytes) const;

  const Options& options_;
  Team& team_;
  std::uint64_t graph_print_ = 0;
  std::string settings_;
  Clock::time_point next_ = Clock::now();
  bool failing_ = false;
};

}  // namespace modcsa

// What the commands that search have in common: their options, reading, progress and signals.
#pragma once

#include "commands.hpp"
#include "modcsa/search.hpp"

namespace modcsa::cli {

class Session {
 public:
  Session(Team& team, std::string command_line) : team(team), command_line(std::move(command_line)) {}

  /// The command's own options of the groups "Search" and "Output" come from the two functions.
  void add_options(CLI::App& app, const char* help_of_time_limit, const std::function<void()>& add_search,
                   const std::function<void()>& add_output);
  /// Adds --previous and --move-cost.
  void add_previous_options(CLI::App& app);
  /// Checks the options and the outputs, and then reads the graph and shares it among the ranks.
  GraphFile read(std::vector<std::string> outputs);
  /// Calls `search` with options that answer signals, and show notices and progress.
  void watch(const std::function<std::string(const Progress&)>& describe,
             const std::function<void(Options)>& search) const;
  /// Calls `write` on the first rank, and returns the exit status.
  [[nodiscard]] int finish(const std::function<void()>& write) const;

  Team& team;
  std::string command_line;
  std::string path;
  Options options;
  bool json = false;
  bool quiet = false;

 private:
  GraphFile read_alone();

  std::string init_;
  std::string previous_;
  std::string column_;
  ReadOptions reading_;
  ConstraintOptions constraints_;
};

std::string describe_changes(const Changes& changes);

/// Adds --communities, which excludes --resolution.
void add_communities_option(CLI::App& app, Options& options);

}  // namespace modcsa::cli

// What the commands that search have in common: their options, reading, progress and signals.
#pragma once

#include "commands.hpp"
#include "modcsa/search.hpp"
#include "output_plan.hpp"
#include "report/report.hpp"

namespace modcsa::cli {

class Session {
 public:
  Session(Team& team, Arguments arguments) : team(team), arguments_(std::move(arguments)) {}

  /// The command's own options of the groups "Search" and "Output" come from the two functions.
  void add_options(CLI::App& app, const char* help_of_time_limit, const std::function<void()>& add_search,
                   const std::function<void()>& add_output);
  /// Adds --previous and --move-cost.
  void add_previous_options(CLI::App& app);
  /// Checks the options and the plan, and then reads the graph and shares it among the ranks.
  GraphFile read(bool keeps_attributes = false);
  /// Calls `search` with options that answer signals, and show notices and progress.
  void watch(const std::function<std::string(const Progress&)>& describe,
             const std::function<void(Options)>& search) const;
  /// Calls `write` on the first rank, and returns the exit status.
  [[nodiscard]] int finish(const std::function<void()>& write) const;
  /// Adds a report to the plan.
  void plan_report(const std::string& report);
  [[nodiscard]] report::Heading heading() const;

  Team& team;
  OutputPlan plan;  ///< The command adds its outputs before it reads.
  std::string path;
  Options options;
  bool json = false;
  bool quiet = false;

 private:
  GraphFile read_alone();
  /// --column is that of the first partition that is given.
  [[nodiscard]] std::string column_of(const std::string& partition) const;

  Arguments arguments_;
  std::string label_order_;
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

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

  /// After the command's own.
  void add_options(CLI::App& app, OptionRow::Commands command);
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
  Settings settings;
  bool json = false;
  bool quiet = false;

 private:
  GraphFile read_alone();
  /// For one of the settings' paths.
  [[nodiscard]] PartitionOptions how_to_read(const std::string& partition, const Notify& notify = {}) const;

  Arguments arguments_;
};

std::string describe_changes(const Changes& changes);

}  // namespace modcsa::cli

// The command line: one function to set up each command.
#pragma once

#include <CLI/CLI.hpp>

#include "modcsa/io.hpp"
#include "report/summary.hpp"
#include "support/team.hpp"

namespace modcsa::cli {

using report::describe;
using report::Json;

/// Runs a command whose options have been parsed, and returns the exit status.
using Command = std::function<int()>;
/// Those of the program, after its name.
using Arguments = std::vector<std::string>;

Command add_search(CLI::App& app, Team& team, Arguments arguments);
Command add_sweep(CLI::App& app, Arguments arguments);
Command add_hierarchy(CLI::App& app, Arguments arguments);
Command add_evaluate(CLI::App& app);
Command add_compare(CLI::App& app);
Command add_generate(CLI::App& app);
Command add_devices(CLI::App& app);
Command add_selftest(CLI::App& app);
Command add_benchmark(CLI::App& app);

struct ConstraintOptions {
  std::string path;  ///< Of --fixed.
  Constraints limits;

  void add_to(CLI::App& app);
  [[nodiscard]] bool any() const { return !path.empty() || limits.any(); }
  [[nodiscard]] Constraints read(const Graph& graph, const PartitionOptions& options) const;
};

void add_read_options(CLI::App& app, ReadOptions& options);
void add_quality_options(CLI::App& app, Quality& quality);
void add_column_option(CLI::App& app, std::string& column);
void add_label_order_option(CLI::App& app, std::string& order);
std::string as_line(const Json& document);
void print_json(const Json& document);
/// Writes to standard output. A terminal gets only the first rows of a long table, and a file gets all.
void print_table(std::string_view table);
/// Writes a notice to standard error.
void print_notice(const std::string& message);

/// Refuses an empty value, which CLI11 would take for 0.
CLI::Validator real_number();
/// Refuses what CLI11 would wrap around or read as octal.
CLI::Validator whole_number(std::uint64_t lowest, std::uint64_t highest);

}  // namespace modcsa::cli

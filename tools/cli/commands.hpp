// The command line: one function to set up each command.
#pragma once

#include <CLI/CLI.hpp>

#include "modcsa/io.hpp"
#include "report/summary.hpp"
#include "search/settings.hpp"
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

/// The rows of the table of options that the command takes, but for those that it has already.
void add_settings(CLI::App& app, Settings& settings, OptionRow::Commands command);
std::string as_line(const Json& document);
/// With the version, and all notices so far.
void print_json(Json document);
/// Writes to standard output. A terminal gets only the first rows of a long table, and a file gets all.
void print_table(std::string_view table);
/// Keeps a notice for the JSON and the report, and writes it to standard error.
void print_notice(const std::string& message);
/// The same, but under `quiet` it writes only warnings.
Notify notices_under(bool quiet);
const std::vector<std::string>& all_notices();

/// Refuses an empty value, which CLI11 would take for 0.
CLI::Validator real_number();
/// Refuses what CLI11 would wrap around or read as octal.
CLI::Validator whole_number(std::uint64_t lowest, std::uint64_t highest);

}  // namespace modcsa::cli

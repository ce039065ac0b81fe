// What the command line says about itself.
#pragma once

#include <CLI/CLI.hpp>

namespace modcsa::cli {

/// Within 80 columns. Unless `all`, a command with many options shows only the common ones.
std::string help_of(const CLI::App& app, bool all);

/// Throws a UsageError if the first argument is no file, and is nearly the name of a command.
void check_command(const CLI::App& app, const std::string& word);
/// Throws a UsageError for an argument that the command does not know.
[[noreturn]] void refuse_argument(const CLI::App& app, const std::string& argument);

}  // namespace modcsa::cli

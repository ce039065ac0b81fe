// What the search command prints and writes.
#pragma once

#include "commands.hpp"
#include "modcsa/search.hpp"

namespace modcsa::cli {

struct OutputOptions {
  std::string partition;
  std::string trace;
  std::string report;
  bool json = false;
  bool quiet = false;

  /// Beside the partition; empty if that goes to standard output.
  [[nodiscard]] std::string alternatives() const;
};

struct FinishedSearch {
  const GraphFile& file;
  const Options& options;
  const Result& result;
  const Team& team;
  double read_seconds;
  std::string graph_path;
  std::string command_line;
};

std::string describe_reading(const GraphFile& file);
/// Tries every output even if one fails, and then throws the first error.
void write_outputs(const FinishedSearch& search, const OutputOptions& output);

}  // namespace modcsa::cli

// What the search command prints and writes.
#pragma once

#include "io/text/output_format.hpp"
#include "session.hpp"

namespace modcsa::cli {

struct OutputOptions {
  std::string partition;  ///< Empty for standard output.
  std::string trace;
  std::string report;

  /// Finds a place for every result that was asked for, or throws. It sets the rest, and the session's plan.
  void plan(Session& session);
  io::PartitionFormat format = io::PartitionFormat::kTable;
  bool holds_columns = true;  ///< Whether the partition's file has room for the confidence and the roles.
  bool holds_alternatives = true;   ///< Whether it takes those as further columns.
  std::string alternatives_beside;  ///< Or else this file does, unless it is empty and the JSON has them.
};

struct FinishedSearch {
  const Session& session;
  const GraphFile& file;
  const Result& result;
  double read_seconds;
  const Options& options = session.settings.search;
};

std::string describe_reading(const GraphFile& file);
/// Tries every output even if one fails, and then throws the first error.
void write_outputs(const FinishedSearch& search, const OutputOptions& output);

}  // namespace modcsa::cli

// A graph and a result as JSON, for --json and for the reports.
#pragma once

#include <nlohmann/json.hpp>

#include "modcsa/io.hpp"

namespace modcsa::report {

using Json = nlohmann::ordered_json;

Json describe(const GraphFile& file);
Json describe(const Changes& changes);
/// All but what has a value for each node.
Json summary_of(const GraphFile& file, const Options& options, const Result& result, double read_seconds);

}  // namespace modcsa::report

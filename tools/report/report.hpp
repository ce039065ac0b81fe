#pragma once

#include <nlohmann/json.hpp>

#include "modcsa/scales.hpp"

namespace modcsa::report {

/// A web page that needs no other file. The result must have confidence values.
std::string render(const Graph& graph, const Result& result, nlohmann::ordered_json summary);

std::string render(const Sweep& sweep, const std::string& title, const std::string& command);

}  // namespace modcsa::report

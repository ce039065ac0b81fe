// What the summary and the reports say in words.
#pragma once

#include "modcsa/scales.hpp"

namespace modcsa::report {

/// Which rule, limit or signal ended the run.
std::string ending_of(const Result& result);
/// This and the next are one line, or empty.
std::string advice_on_resolution(const Options& options, const Result& result);
std::string describe_stability(const Result& result);
/// Of a sweep that has one.
std::string recommendation_of(const Sweep& sweep);

/// For a paper.
std::string methods_of(const Graph& graph, const Options& options, const Result& result);
/// The end of a sentence that names the program, its search and its seed.
std::string program_of(const Options& options);

}  // namespace modcsa::report

// A short search at one resolution, which starts from the envelope's partitions around it.
#pragma once

#include "scales/envelope.hpp"
#include "search/search_once.hpp"

namespace modcsa {

/// Throws UsageError for the options that only a single search can take.
void refuse_options_of_one_search(const Options& options, const char* command);

/// Whether the length of such a search can be set, in colonies.
bool is_brief_by_colonies(const Options& options);

/// The options of a search that is one of many: brief, silent, and with no time limit of its own.
Options brief_options(Options options, double colonies);

Result probe(const Graph& graph, Options options, const Envelope& envelope, double resolution, Team& team,
             const Stop& stop, Effort* effort = nullptr);

/// A number of few digits near `wanted`, which keeps the search's arithmetic narrow, strictly between the
/// bounds.
double round_between(double wanted, double low, double high);

}  // namespace modcsa

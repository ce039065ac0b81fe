#pragma once

#include "modcsa/graph.hpp"

namespace modcsa {

/// Renumbers the layers by their names, if all are numbers or all are dates. Otherwise they stay as listed,
/// and it returns false. Throws for dates that may have the day or the month first.
bool sort_layers(EdgeList& list);

}  // namespace modcsa

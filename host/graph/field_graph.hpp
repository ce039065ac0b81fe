#pragma once

#include "kernels/field_rules.hpp"

namespace modcsa {

/// The graph with weights and masses rounded to the ranges that mean field needs, in five keyed slices.
FieldGraph make_field_graph(const SearchGraph& graph, Key key);

}  // namespace modcsa

// Groups of neighbouring communities.
#pragma once

#include "dispatch/context.hpp"

namespace modcsa {

/// Communities in the order in which they joined: each was the free one most strongly tied to those before.
using Neighbourhood = std::vector<Label>;

/// Disjoint ones, of 2 up to `size` communities. Heavy communities tend to be the first seeds.
std::vector<Neighbourhood> neighbourhoods(const SearchGraph& communities, std::uint32_t size, Key key);

}  // namespace modcsa

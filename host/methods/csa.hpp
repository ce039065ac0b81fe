#pragma once

#include "dispatch/policy.hpp"
#include "kernels/csr.hpp"
#include "modcsa/search.hpp"

namespace modcsa {

/// The work near which a run of CSA ends at the latest, outside the paper's preset.
double most_work_of_csa(const SearchGraph& graph, Preset preset, const Policy& policy = {});

}  // namespace modcsa

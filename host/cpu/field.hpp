// Mean-field annealing (kernels/field_rules.hpp) on the CPU.
#pragma once

#include "kernels/field_rules.hpp"

namespace modcsa::cpu {

std::vector<double> multiply(const FieldGraph& graph, const std::vector<std::int32_t>& vector, int threads);
void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means,
            const Meanwhile& meanwhile, int threads);

}  // namespace modcsa::cpu

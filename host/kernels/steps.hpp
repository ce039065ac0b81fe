// The control flow of a batch's steps, written once for both back ends. An engine holds one partition on the
// CPU and many on a GPU. `salt` picks the key of an operation below each task's own.
#pragma once

#include "kernels/backend.hpp"

namespace modcsa {

/// Noack and Rotta's multilevel refinement, on Leiden's pieces or on Louvain's whole communities.
template <class Engine>
void multilevel(Engine& engine, Key salt, const Step& step) {
  const bool refined = step.action == Action::kVCycle;
  engine.quench(salt[0].bits, step.sweeps);
  engine.compact();
  std::uint64_t depth = 0;
  while (engine.coarsen(salt[3 * depth + 1].bits, refined)) {
    ++depth;
    engine.quench(salt[3 * depth].bits, step.sweeps);
  }
  for (; depth > 0; --depth) {
    engine.uncoarsen();
    if (refined) engine.settle(salt[3 * depth + 2].bits);
  }
}

/// Labels are canonical, and volumes current, before and after each step.
template <class Engine>
void run_steps(Engine& engine, const std::vector<Step>& steps) {
  for (std::size_t index = 0; index < steps.size(); ++index) {
    const Step& step = steps[index];
    const Key salt = Key{0}[index];
    engine.zoom(step.zoom);
    switch (step.action) {
      case Action::kQuench:
        engine.quench(salt.bits, kNone);
        break;
      case Action::kHeat:
        engine.heat(salt.bits, step);
        break;
      case Action::kReheat:
        engine.reheat(salt.bits, step);
        break;
      case Action::kWalk:
      case Action::kTrial:
        engine.walk(salt.bits, step);
        break;
      case Action::kVCycle:
      case Action::kLouvain:
        multilevel(engine, salt, step);
        break;
      case Action::kExpand:
        engine.expand();
        break;
    }
    engine.compact();
  }
}

}  // namespace modcsa

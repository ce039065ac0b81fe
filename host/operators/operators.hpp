// The ways in which CSA improves a bank.
#pragma once

#include "dispatch/context.hpp"
#include "kernels/work.hpp"

namespace modcsa {

/// What an operator is asked for.
struct Turn {
  const Members& bank;     ///< Best first.
  std::uint32_t attempts;  ///< How many attempts to make side by side.
  std::uint32_t effort;    ///< Each step of it should at least double the work of an attempt.
  Key key;
};

/// Gives scored partitions of the whole graph, which need not be better than the bank's.
using Operator = Job<Members>(Context& context, Turn turn);
Operator split, fuse, anneal_mean_field, warm, reheat;

struct OperatorRow {
  std::string_view name;
  Operator* run;
  double price;   ///< Its first turn waits as if it cost this many passes. Later ones are counted.
  bool for_weak;  ///< Whether it need not wait where structure is weak.
  std::optional<bool> one_term;  ///< Whether it is only for objectives of one term, or only for the others.

  [[nodiscard]] bool suits(const SearchGraph& graph) const { return one_term != !graph.has_one_term(); }
};

/// A search tries them in this order. Mean field seldom pays where structure is strong, so its price is three
/// times its cost.
inline constexpr OperatorRow kOperators[] = {
    {"split", split, 10, false, true},
    {"fuse", fuse, 10, false, false},
    {"mean field", anneal_mean_field, 300, true, true},
    {"warm", warm, 10, true, true},
    {"reheat", reheat, 10, false, std::nullopt},
};

struct Recombined {
  Member child;
  Atoms atoms;  ///< Of the parents and the child.
};
/// See kernels/recombination.hpp.
Job<Recombined> recombine(Context& context, const SearchGraph& graph, Members parents, std::uint32_t attempts,
                          Key key);

/// That many generations, two from each of the first parents. Each step of effort doubles their anneals.
Batch generations_of(const Context& context, Action action, std::span<const Member> parents,
                     std::uint32_t count, Key key, std::uint32_t effort = 0);

}  // namespace modcsa

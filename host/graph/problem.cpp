#include "graph/problem.hpp"

namespace modcsa {

Score Problem::heat(double temperature) const {
  // Noise multiplies it by less than 2^13, and a gain needs four bits of room beside that.
  const double most =
      graph.visit([]<class A>(const Csr<A>&) { return std::ldexp(1.0, 8 * sizeof(typename A::Gain) - 17); });
  return static_cast<Score>(std::min(temperature * typical_worth / 256, most));
}

}  // namespace modcsa

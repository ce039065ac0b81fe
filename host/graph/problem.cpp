#include "graph/problem.hpp"

namespace modcsa {

Score Problem::heat(double temperature) const {
  // Noise multiplies it by less than 2^13, and a gain needs four bits of room beside that.
  const double most =
      std::ldexp(1.0, 8 * static_cast<int>(graph.is<Narrow>() ? sizeof(Narrow::Gain) : sizeof(Score)) - 17);
  return static_cast<Score>(std::min(temperature * typical_worth / 256, most));
}

}  // namespace modcsa

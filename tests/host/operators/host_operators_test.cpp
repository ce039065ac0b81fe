// The parts of methods that run on the host.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "cpu/backend.hpp"
#include "objectives/all_objectives.hpp"
#include "operators/lanczos.hpp"
#include "operators/mover.hpp"
#include "oracle.hpp"

namespace modcsa {
namespace {

TEST(Lanczos, FindsTheLargestEigenvalueAndNotTheLargestInMagnitude) {
  // A path's adjacency matrix less the identity: 2 cos(pi / (n + 1)) - 1, with others near -3.
  const auto multiply = [](const Vector& x) {
    Vector y(x.size());
    for (std::size_t i = 0; i < x.size(); ++i)
      y[i] = (i > 0 ? x[i - 1] : 0) + (i + 1 < x.size() ? x[i + 1] : 0) - x[i];
    return y;
  };
  for (const std::size_t size : {1, 2, 10, 60}) {
    EXPECT_NEAR(leading_eigenpair(size, multiply, Key{1}, 1e-8, 100).value,
                2 * std::cos(std::numbers::pi / static_cast<double>(size + 1)) - 1, 1e-7);
  }
}

TEST(DeltaQ, TheSequentialMoverTracksTheQuality) {
  const auto backend = make_cpu_backend(1);
  const Options options;
  for (std::uint32_t seed = 0; seed < 32; ++seed) {
    const oracle::Case made = oracle::random_case(seed, 12, 4);
    const Problem problem = make_problem(made.graph(), made.quality, true);
    Context context{{problem, problem.graph, options, {*backend, Team::alone(), 1}}};
    Mover mover(context, Mover::start(context), 12);
    double best = made.value(mover.labels());
    for (std::uint32_t move = 0; move < 40; ++move) {
      mover.move(Key{seed}[move].below(12), Key{move}[seed].below(4));
      mover.keep_if_best();
      best = std::max(best, made.value(mover.labels()));
      EXPECT_NEAR(problem.quality(mover.score()), made.value(mover.labels()), 1e-10);
      EXPECT_NEAR(made.value(mover.best()), best, 1e-10);
    }
  }
}

}  // namespace
}  // namespace modcsa

// Our logarithms and exponentials against the library's.
#include <gtest/gtest.h>

#include <cmath>

#include "support/portable_math.hpp"

namespace modcsa {
namespace {

TEST(PortableMath, AgreesWithTheLibrary) {
  for (int step = -200; step < 200; ++step) {
    const double x = step * 0.173;
    EXPECT_NEAR(portable_log(std::exp(x)), x, 1e-12);
    EXPECT_NEAR(portable_exp(x) / std::exp(x), 1, 1e-11);
    EXPECT_NEAR(quick_log2(static_cast<float>(std::exp2(x))), x, 3e-4);
    EXPECT_NEAR(quick_exp2(static_cast<float>(-std::abs(x))) / std::exp2(-std::abs(x)), 1, 1e-4);
  }
}

}  // namespace
}  // namespace modcsa

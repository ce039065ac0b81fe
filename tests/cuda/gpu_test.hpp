#pragma once

#include <gtest/gtest.h>

#include "device/selftest.hpp"
#include "modcsa/search.hpp"

#ifdef MODCSA_EMULATED
#include "emulator.hpp"
#endif

namespace modcsa {

class GpuTest : public testing::Test {
 protected:
#ifdef MODCSA_EMULATED
  void SetUp() override {
    emulator::machine() = {};
  }
  void TearDown() override {
    EXPECT_EQ(emulator::machine().violation, "");
    EXPECT_EQ(emulator::allocated(), 0U);
  }
  static void use_schedule(std::uint64_t seed) {
    emulator::machine().schedule = seed;
  }
#else
  void SetUp() override {
    try {
      make_gpu_backend(0);
    } catch (const DeviceError& error) {
      GTEST_SKIP() << "no GPU: " << error.what();
    }
  }
  static void use_schedule(std::uint64_t /*seed*/) {}
#endif

  /// Every check must pass.
  static Checker strictly() {
    return {.end = [](const std::string& name, Checker::Verdict verdict, const std::string& cause) {
      EXPECT_EQ(verdict, Checker::Verdict::kPassed) << name << ": " << cause;
    }};
  }

  static void expect_same_search(const Graph& graph, Options options, const std::string& device = "0") {
    options.device = "cpu";
    const Result expected = find_communities(graph, options);
    options.device = device;
    options.require_gpu = true;
    const Result found = find_communities(graph, options);
    EXPECT_EQ(found.device, device);
    EXPECT_EQ(found.membership, expected.membership) << name(options.method);
    EXPECT_EQ(found.evaluations, expected.evaluations) << name(options.method);
  }
};

}  // namespace modcsa

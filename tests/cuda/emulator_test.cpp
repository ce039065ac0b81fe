// Seeded faults show that the emulator can fail.
#include "collectives.cuh"
#include "gpu_test.hpp"

namespace modcsa::gpu {
namespace {

enum class Fault : std::uint8_t {
  kNothing,
  kNoBarrier,
  kDivergentBarrier,
  kWrongMask,
  kSharedOverrun,
  kGlobalOverrun
};

/// Reverses a block's indices through shared memory, and swaps neighbouring lanes.
__global__ void mirror_kernel(unsigned* out, Fault fault) {
  auto* const shared = reinterpret_cast<unsigned*>(shared_memory());
  shared[threadIdx.x + (fault == Fault::kSharedOverrun ? 1 : 0)] = threadIdx.x;
  if (fault != Fault::kNoBarrier && (fault != Fault::kDivergentBarrier || threadIdx.x > 0)) __syncthreads();
  const unsigned value = __shfl_sync(fault == Fault::kWrongMask ? 0xFFFFU : kAllLanes,
                                     shared[kBlock - 1 - threadIdx.x], static_cast<int>(lane() ^ 1U));
  out[threadIdx.x + (fault == Fault::kGlobalOverrun ? 1 : 0)] = value;
}

/// The rule that was broken, "wrong result", or nothing.
std::string verdict(Fault fault) {
  emulator::machine() = {};
  bool right = true;
  try {
    Card card(list_gpus().front(), {});
    Stream stream(card);
    const Buffer<unsigned> out(stream, kBlock);
    launch(stream, mirror_kernel, dim3(1), kBlock * sizeof(unsigned), out.data(), fault);
    const std::vector<unsigned> values = out.download();
    for (unsigned index = 0; index < kBlock; ++index)
      right = right && values[index] == kBlock - 1 - (index ^ 1U);
  } catch (const DeviceError&) {
    right = false;
  }
  const std::string violation = std::exchange(emulator::machine().violation, "");
  return violation.empty() && !right ? "wrong result" : violation;
}

TEST(Emulator, PassesASoundKernel) {
  EXPECT_EQ(verdict(Fault::kNothing), "");
}
TEST(Emulator, CatchesARemovedBarrier) {
  EXPECT_EQ(verdict(Fault::kNoBarrier), "wrong result");
}
TEST(Emulator, CatchesADivergentBarrier) {
  EXPECT_NE(verdict(Fault::kDivergentBarrier).find("never reach"), std::string::npos);
}
TEST(Emulator, CatchesAWrongMask) {
  EXPECT_NE(verdict(Fault::kWrongMask).find("mask"), std::string::npos);
}
TEST(Emulator, CatchesASharedOverrun) {
  EXPECT_EQ(verdict(Fault::kSharedOverrun), "a write overran the shared memory");
}

TEST(Emulator, CatchesAGlobalOverrun) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_DEATH(verdict(Fault::kGlobalOverrun), "AddressSanitizer");
#else
  EXPECT_EQ(verdict(Fault::kGlobalOverrun), "a write overran a device buffer");
#endif
}

}  // namespace
}  // namespace modcsa::gpu

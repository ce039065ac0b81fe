// Runs CUDA kernels on the host, one fibre a thread, switching at barriers and warp collectives in a seeded
// order. It checks logic, and says nothing of speed or of weak memory ordering.
#pragma once

#include <cuda_runtime_api.h>

#include <cstdint>
#include <functional>
#include <set>
#include <string>

namespace emulator {

/// Fills new memory and the guards around it.
inline constexpr unsigned char kRubbish = 0xA5;

/// The emulated machine, and the faults that it is to have.
struct Machine {
  int devices = 2;
  int driver_version = CUDART_VERSION;
  bool has_kernel_image = true;
  bool has_cusparse = true;
  bool cusparse_starts = true;
  std::size_t memory = 1U << 30U;
  bool spills = false;  ///< As under WSL2, where an allocation past the memory succeeds.
  std::size_t shared_memory = 64U << 10U;
  int multiprocessors = 3;
  std::uint64_t schedule = 1;
  std::uint64_t failing_call = 0;  ///< From this call of the runtime on, all fail. 0 for none.
  std::size_t garbled_copy = 0;    ///< A copy of so many bytes gets a bit of every eighth word wrong.

  std::uint64_t calls = 0;
  std::uint64_t launches = 0;
  std::uint64_t grids = 0;  ///< Cooperative launches.
  std::uint64_t copies = 0;
  std::uint64_t uploaded = 0;  ///< Bytes.
  std::uint64_t waits = 0;
  long long longest_launch = 0;  ///< By the clock.
  std::size_t most_allocated = 0;
  std::set<int> contexts;  ///< The devices that have been selected.
  std::string violation;   ///< The first rule of CUDA that was broken. Every later call fails.
};

Machine& machine();
/// Device memory that has not been freed.
std::size_t allocated();
/// Whether a range lies within one device buffer.
bool on_device(const void* start, std::size_t bytes);
void violate(const std::string& rule);

struct Position {
  uint3 thread;
  uint3 block;
  dim3 grid;
  unsigned char* shared;
  long long clock;  ///< 100 for each barrier that the block has passed in this launch.
};
extern constinit thread_local Position current_position;
inline const Position& position() {
  return current_position;
}

enum class Collective : std::uint8_t { kSync, kShuffle, kBallot };

void sync_block(int line);
void sync_grid();
/// Waits for the warp, and returns every lane's value.
const unsigned* exchange(Collective kind, unsigned mask, unsigned value);

/// Runs the blocks one after another, or all at once if `cooperative`. Breaches go to violate.
void run_grid(dim3 grid, unsigned threads, std::size_t shared, bool cooperative, std::uint64_t schedule,
              const std::function<void()>& kernel);
cudaError_t launch(const void* function, dim3 grid, unsigned threads, std::size_t shared, bool cooperative,
                   const std::function<void()>& kernel);

}  // namespace emulator

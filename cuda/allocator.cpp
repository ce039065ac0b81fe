#include "allocator.hpp"

#include <bit>

#include "stream.hpp"

namespace modcsa::gpu {
namespace {

/// Few sizes, so that blocks are likely to fit again.
std::size_t size_of_block(std::size_t bytes) {
  return std::bit_ceil(bytes + 255);
}

}  // namespace

Allocator::Allocator(int device) {
  cudaMemPoolProps properties{};
  properties.allocType = cudaMemAllocationTypePinned;
  properties.location.type = cudaMemLocationTypeDevice;
  properties.location.id = device;
  check(cudaMemPoolCreate(&pool_, &properties), "creating a memory pool");
  std::uint64_t kept = UINT64_MAX;  // Or else each wait would give the idle memory back to the driver.
  static_cast<void>(cudaMemPoolSetAttribute(pool_, cudaMemPoolAttrReleaseThreshold, &kept));
}

Allocator::~Allocator() {
  for (void* const slab : pinned_) static_cast<void>(cudaFreeHost(slab));
  static_cast<void>(cudaMemPoolDestroy(pool_));
}

void* Allocator::allocate(std::size_t bytes, Memory memory, cudaStream_t stream) {
  if (memory == Memory::kPinned) return pin(size_of_block(bytes));
  // Under WSL2 an allocation does not fail, but spills to the host's memory and crawls.
  if (used_ + bytes > room_) {
    constexpr std::size_t kPartLeftToOthers = 32;  // The driver, cuSPARSE and a display.
    if (used_ > 0) check(cudaStreamSynchronize(stream), "running a kernel");
    check(cudaMemPoolTrimTo(pool_, 0), "freeing memory");
    std::size_t free = 0;
    std::size_t total = 0;
    check(cudaMemGetInfo(&free, &total), "asking for its free memory");
    room_ = used_ + free - std::min(free, total / kPartLeftToOthers);
    if (used_ + bytes > room_) check(cudaErrorMemoryAllocation, "");
  }
  void* block = nullptr;
  check(cudaMallocFromPoolAsync(&block, std::max<std::size_t>(bytes, 1), pool_, stream), "allocating memory");
  used_ += bytes;
  return block;
}

void* Allocator::pin(std::size_t bytes) {
  std::vector<void*>& idle = idle_[bytes];
  if (idle.empty()) {
    // Each call of the driver takes about as long as pinning this much.
    const std::size_t size = std::max<std::size_t>(bytes, 256U << 10U);
    void* slab = nullptr;
    check(cudaMallocHost(&slab, size), "pinning memory");
    pinned_.push_back(slab);
    for (std::size_t start = 0; start < size; start += bytes)
      idle.push_back(static_cast<char*>(slab) + start);
  }
  void* const block = idle.back();
  idle.pop_back();
  return block;
}

void Allocator::release(void* block, std::size_t bytes, Memory memory, cudaStream_t stream) noexcept {
  if (memory == Memory::kPinned) return idle_[size_of_block(bytes)].push_back(block);
  used_ -= bytes;
  static_cast<void>(cudaFreeAsync(block, stream));
}

}  // namespace modcsa::gpu

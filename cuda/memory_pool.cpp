#include "memory_pool.hpp"

#include <algorithm>
#include <bit>
#include <device_api.cuh>

#include "stream.hpp"

namespace modcsa::gpu {

namespace {

/// Under WSL2 an allocation does not fail, but spills to the host's memory and crawls.
std::size_t room_on_device() {
  constexpr std::size_t kPartLeftToOthers = 32;  // The driver, cuSPARSE and a display.
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "asking for its free memory");
  return free - std::min(free, total / kPartLeftToOthers);
}

}  // namespace

char* MemoryPool::cut(std::size_t bytes) {
  constexpr std::size_t kLeastSlab = 2U << 20U;
  constexpr std::size_t kMostSlab = 256U << 20U;
  std::size_t held = 0;
  for (Slab& slab : slabs_) {
    if (static_cast<std::size_t>(slab.end - slab.top) >= bytes)
      return std::exchange(slab.top, slab.top + bytes);
    held += slab.end - slab.begin;
  }
  const std::size_t room = memory_ == Memory::kDevice ? room_on_device() : SIZE_MAX;
  const std::size_t usual = std::clamp(held / 8, kLeastSlab, kMostSlab);  // So at most a ninth lies unused.
  for (const std::size_t size : {std::max(bytes, usual), bytes}) {
    if (size > room) continue;
    void* made = nullptr;
    const cudaError_t status =
        memory_ == Memory::kDevice ? cudaMalloc(&made, size) : cudaMallocHost(&made, size);
    if (status == cudaErrorMemoryAllocation) {
      static_cast<void>(cudaGetLastError());
      continue;
    }
    check(status, "allocating memory");
    auto* const begin = static_cast<char*>(made);
    return slabs_.emplace_back(Slab{begin, begin + bytes, begin + size}).begin;
  }
  return nullptr;
}

void* MemoryPool::allocate(std::size_t bytes) {
  // Sizes go up in eighths of a power of two, so that blocks are likely to fit again. The largest waste less.
  const std::size_t grain = std::clamp<std::size_t>(std::bit_floor(bytes) / 8, 256, 1U << 18U);
  std::size_t capacity = (bytes / grain + 1) * grain;
  char* block = nullptr;
  if (const auto fit = idle_.lower_bound(bytes); fit != idle_.end() && fit->first <= 4 * capacity) {
    std::tie(capacity, block) = *fit;
    idle_.erase(fit);
  } else {
    block = cut(capacity);
  }
  if (block == nullptr) return nullptr;
  lent_[block] = capacity;
  if (memory_ == Memory::kDevice) on_buffer_reuse(block, bytes, capacity);
  return block;
}

bool MemoryPool::release(void* block) noexcept {
  const auto lent = lent_.extract(static_cast<char*>(block));
  if (lent) idle_.emplace(lent.mapped(), lent.key());
  return !lent.empty();
}

void MemoryPool::free_idle_slabs() noexcept {
  std::erase_if(slabs_, [&](const Slab& slab) {
    if (lent_.lower_bound(slab.begin) != lent_.lower_bound(slab.end)) return false;
    std::erase_if(idle_,
                  [&](const auto& idle) { return idle.second >= slab.begin && idle.second < slab.end; });
    static_cast<void>(memory_ == Memory::kDevice ? cudaFree(slab.begin) : cudaFreeHost(slab.begin));
    return true;
  });
}

}  // namespace modcsa::gpu

// One GPU's memory: its own from CUDA's stream-ordered pool, and pinned memory on the host.
#pragma once

#include <cuda_runtime_api.h>

#include <cstdint>
#include <map>
#include <vector>

namespace modcsa::gpu {

enum class Memory : std::uint8_t {
  kDevice,
  kPinned,  ///< On the host, where kernels can reach it too.
};

class Allocator {
 public:
  explicit Allocator(int device);
  Allocator(const Allocator&) = delete;
  Allocator& operator=(const Allocator&) = delete;
  ~Allocator();

  /// Throws OutOfMemory.
  void* allocate(std::size_t bytes, Memory memory, cudaStream_t stream);
  /// Device memory may still be in use on that stream, and pinned memory not at all.
  void release(void* block, std::size_t bytes, Memory memory, cudaStream_t stream) noexcept;

 private:
  void* pin(std::size_t bytes);

  cudaMemPool_t pool_ = nullptr;
  std::size_t used_ = 0;
  std::size_t room_ = 0;  ///< What may be used, as of the last look.
  std::vector<void*> pinned_;
  std::map<std::size_t, std::vector<void*>> idle_;  ///< Blocks of those, by their size.
};

}  // namespace modcsa::gpu

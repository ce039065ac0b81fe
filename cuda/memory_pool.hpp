// Blocks of memory, cut from slabs that grow. The driver takes about 100 microseconds to allocate, and waits
// for the device to free.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

namespace modcsa::gpu {

enum class Memory : std::uint8_t {
  kDevice,
  kPinned,  ///< On the host, where kernels can reach it too.
};

class MemoryPool {
 public:
  explicit MemoryPool(Memory memory) : memory_(memory) {}
  MemoryPool(const MemoryPool&) = delete;
  MemoryPool& operator=(const MemoryPool&) = delete;
  ~MemoryPool() { free_idle_slabs(); }

  /// Null if the device has no more to spare.
  void* allocate(std::size_t bytes);
  /// False if the block is not one of its own.
  bool release(void* block) noexcept;
  /// No launch may be running.
  void free_idle_slabs() noexcept;

 private:
  struct Slab {
    char* begin;
    char* top;
    char* end;
  };
  char* cut(std::size_t bytes);

  Memory memory_;
  std::vector<Slab> slabs_;
  std::multimap<std::size_t, char*> idle_;
  std::map<char*, std::size_t> lent_;
};

}  // namespace modcsa::gpu

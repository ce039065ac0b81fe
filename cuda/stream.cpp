#include <algorithm>
#include <cstring>
#include <device_api.cuh>
#include <string>

#include "stream.hpp"

namespace modcsa::gpu {
namespace {

constexpr std::size_t kPinnedBytes = 4U << 20U;

std::string cause_of(cudaError_t status) {
  switch (status) {
    case cudaErrorInsufficientDriver: {
      int version = 0;
      if (cudaDriverGetVersion(&version) != cudaSuccess || version == 0)
        return "no NVIDIA driver is installed";
      return "the NVIDIA driver is too old: it serves CUDA " + std::to_string(version / 1000) + "." +
             std::to_string(version % 1000 / 10) + ", and this program needs CUDA " +
             std::to_string(CUDART_VERSION / 1000);
    }
    case cudaErrorNoDevice:
      return "the NVIDIA driver finds no GPU";
    case cudaErrorNoKernelImageForDevice:
    case cudaErrorInvalidDeviceFunction:
    case cudaErrorUnsupportedPtxVersion:
      return "this program has no code for its architecture; build it again with CMAKE_CUDA_ARCHITECTURES "
             "set to it";
    case cudaErrorMemoryAllocation:
      return "it has too little free memory";
    default:
      return "";
  }
}

}  // namespace

void check(cudaError_t status, const char* doing) {
  if (status == cudaSuccess) return;
  static_cast<void>(cudaGetLastError());  // Clears it, or Thrust would report it again.
  const std::string cause = cause_of(status);
  if (status == cudaErrorMemoryAllocation) throw OutOfMemory(cause);
  throw DeviceError(cause.empty() ? std::string(cudaGetErrorString(status)) + " while " + doing : cause);
}

Stream::Stream(int device) : device_(device) {
  select();
  check(cudaStreamCreateWithFlags(&handle_, cudaStreamNonBlocking), "creating a stream");
  const cudaError_t status = cudaMallocHost(reinterpret_cast<void**>(&pinned_), kPinnedBytes);
  if (status != cudaSuccess) static_cast<void>(cudaStreamDestroy(handle_));
  check(status, "pinning memory");
}

// After a fault every call fails, and there is nothing left to do about it.
Stream::~Stream() {
  static_cast<void>(cudaSetDevice(device_));
  static_cast<void>(cudaStreamSynchronize(handle_));
  drop_idle_blocks();
  static_cast<void>(cudaFreeHost(pinned_));
  static_cast<void>(cudaStreamDestroy(handle_));
}

std::size_t Stream::free_memory() const {
  std::size_t free = 0;
  std::size_t total = 0;
  check(cudaMemGetInfo(&free, &total), "asking for its free memory");
  for (const auto& [size, block] : idle_) free += size;
  return free;
}

void Stream::drop_idle_blocks() noexcept {
  for (const auto& [size, block] : idle_) static_cast<void>(cudaFree(block));
  idle_.clear();
}

void* Stream::allocate(std::size_t bytes) {
  std::size_t capacity = (bytes + bytes / 8 + 256) / 256 * 256;
  void* block = nullptr;
  if (const auto fit = idle_.lower_bound(bytes); fit != idle_.end() && fit->first <= 2 * capacity) {
    std::tie(capacity, block) = *fit;
    idle_.erase(fit);
  } else if (const cudaError_t status = cudaMalloc(&block, capacity); status == cudaErrorMemoryAllocation) {
    static_cast<void>(cudaGetLastError());
    wait();
    drop_idle_blocks();
    check(cudaMalloc(&block, capacity), "allocating memory");
  } else {
    check(status, "allocating memory");
  }
  lent_[block] = capacity;
  on_buffer_reuse(block, bytes, capacity);
  return block;
}

void Stream::release(void* block) noexcept {
  idle_.emplace(lent_.extract(block).mapped(), block);
}

void Stream::wait() {
  check(cudaStreamSynchronize(handle_), "running a kernel");
  staged_ = 0;
}

void Stream::upload(void* to, const void* from, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes;) {
    if (staged_ == kPinnedBytes) wait();
    const std::size_t piece = std::min(bytes - done, kPinnedBytes - staged_);
    std::memcpy(pinned_ + staged_, static_cast<const char*>(from) + done, piece);
    check(cudaMemcpyAsync(static_cast<char*>(to) + done, pinned_ + staged_, piece, cudaMemcpyHostToDevice,
                          handle_),
          "copying to it");
    staged_ += piece;
    done += piece;
  }
}

void Stream::download(void* to, const void* from, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes; done += kPinnedBytes) {
    const std::size_t piece = std::min(bytes - done, kPinnedBytes);
    check(cudaMemcpyAsync(pinned_, static_cast<const char*>(from) + done, piece, cudaMemcpyDeviceToHost,
                          handle_),
          "copying from it");
    wait();
    std::memcpy(static_cast<char*>(to) + done, pinned_, piece);
  }
}

void Stream::fill(void* to, int byte, std::size_t bytes) const {
  if (bytes > 0) check(cudaMemsetAsync(to, byte, bytes, handle_), "clearing memory");
}

}  // namespace modcsa::gpu

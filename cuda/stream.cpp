#include <algorithm>
#include <cstring>
#include <string>

#include "stream.hpp"

namespace modcsa::gpu {
namespace {

constexpr std::size_t kPinnedBytes = 16U << 20U;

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
  static_cast<void>(cudaGetLastError());  // Clears it, or the next user of CUDA would meet it.
  const std::string cause = cause_of(status);
  if (status == cudaErrorMemoryAllocation) throw OutOfMemory(cause);
  throw DeviceError(cause.empty() ? std::string(cudaGetErrorString(status)) + " while " + doing : cause);
}

CurrentDevice::CurrentDevice(int device) {
  if (cudaGetDevice(&before_) != cudaSuccess || before_ == device) before_ = -1;
  status_ = cudaSetDevice(device);
}

CurrentDevice::~CurrentDevice() {
  if (before_ >= 0) static_cast<void>(cudaSetDevice(before_));
}

Stream::Stream() {
  check(cudaStreamCreateWithFlags(&handle_, cudaStreamNonBlocking), "creating a stream");
  const cudaError_t status = cudaMallocHost(reinterpret_cast<void**>(&pinned_), kPinnedBytes);
  if (status != cudaSuccess) static_cast<void>(cudaStreamDestroy(handle_));
  check(status, "pinning memory");
}

// After a fault every call fails, and there is nothing left to do about it.
Stream::~Stream() {
  static_cast<void>(cudaStreamSynchronize(handle_));
  static_cast<void>(cudaFreeHost(pinned_));
  static_cast<void>(cudaStreamDestroy(handle_));
}

void* Stream::allocate(std::size_t bytes, Memory memory) {
  MemoryPool& pool = pools_[static_cast<int>(memory)];
  if (void* const block = pool.allocate(bytes)) return block;
  wait();
  pool.free_idle_slabs();
  void* const block = pool.allocate(bytes);
  if (block == nullptr) check(cudaErrorMemoryAllocation, "");
  return block;
}

void Stream::release(void* block) noexcept {
  if (!pools_[0].release(block)) pools_[1].release(block);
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

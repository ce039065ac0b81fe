#include <algorithm>
#include <cstring>
#include <device_api.cuh>
#include <string>

#include "stream.hpp"

namespace modcsa::gpu {
namespace {

/// Pinning takes about a quarter of a millisecond a megabyte.
constexpr std::size_t kPinnedBytes = 2 * Stream::kLargeCopy;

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
  // Device 0 is every new thread's, and to select it again would take a context there.
  if (before_ == 0 && !has_context(0)) before_ = -1;
  status_ = cudaSetDevice(device);
}

CurrentDevice::~CurrentDevice() {
  if (before_ >= 0) static_cast<void>(cudaSetDevice(before_));
}

Stream::Stream(GpuTimes* times) : times_(times) {
  check(cudaStreamCreateWithFlags(&handle_, cudaStreamNonBlocking), "creating a stream");
  const cudaError_t status = cudaMallocHost(reinterpret_cast<void**>(&pinned_), kPinnedBytes);
  if (status != cudaSuccess) static_cast<void>(cudaStreamDestroy(handle_));
  check(status, "pinning memory");
}

// After a fault every call fails, and there is nothing left to do about it.
Stream::~Stream() {
  static_cast<void>(cudaStreamSynchronize(handle_));
  for (const Mark& mark : marks_) static_cast<void>(cudaEventDestroy(mark.event));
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

void Stream::free_idle_memory() {
  wait();
  pools_[static_cast<int>(Memory::kDevice)].free_idle_slabs();
}

void Stream::release(void* block) noexcept {
  if (!pools_[0].release(block)) pools_[1].release(block);
}

double GpuTimes::*Stream::book_to(double GpuTimes::*account) noexcept {
  const auto before = marks_.empty() ? nullptr : marks_.back().account;
  cudaEvent_t event = nullptr;
  // A fault shows at the next wait.
  if (times_ == nullptr || cudaEventCreate(&event) != cudaSuccess) return before;
  static_cast<void>(cudaEventRecord(event, handle_));
  marks_.push_back({event, account});
  return before;
}

void Stream::settle_accounts(Clock::time_point waiting_since) {
  times_->waiting += seconds_since(waiting_since);
  if (marks_.empty()) return;
  for (std::size_t index = 0; index + 1 < marks_.size(); ++index) {
    const Mark mark = marks_[index];
    float milliseconds = 0;
    if (mark.account != nullptr &&
        cudaEventElapsedTime(&milliseconds, mark.event, marks_[index + 1].event) == cudaSuccess)
      times_->*mark.account += milliseconds / 1e3;
    static_cast<void>(cudaEventDestroy(mark.event));
  }
  marks_.erase(marks_.begin(), marks_.end() - 1);
}

void Stream::wait() {
  const auto start = Clock::now();
  check(cudaStreamSynchronize(handle_), "running a kernel");
  staged_ = 0;
  if (times_ != nullptr) settle_accounts(start);
}

void Stream::upload(void* to, const void* from, std::size_t bytes) {
  if (bytes == 0) return;
  const bool large = bytes >= kLargeCopy;
  if (large || staged_ + bytes > kPinnedBytes) wait();
  if (!large) {
    from = std::memcpy(pinned_ + staged_, from, bytes);
    staged_ += bytes;
  }
  const auto start = Clock::now();
  {
    const Span span(*this, &GpuTimes::transfers);
    check(cudaMemcpyAsync(to, from, bytes, cudaMemcpyHostToDevice, handle_), "copying to it");
  }
  if (!large) return;
  if (times_ != nullptr) times_->waiting += seconds_since(start);
  wait();
}

void Stream::download(void* to, const void* from, std::size_t bytes) {
  for (std::size_t done = 0; done < bytes; done += kPinnedBytes) {
    const std::size_t piece = std::min(bytes - done, kPinnedBytes);
    {
      const Span span(*this, &GpuTimes::transfers);
      check(cudaMemcpyAsync(pinned_, static_cast<const char*>(from) + done, piece, cudaMemcpyDeviceToHost,
                            handle_),
            "copying from it");
    }
    wait();
    std::memcpy(static_cast<char*>(to) + done, pinned_, piece);
  }
}

void Stream::fill(void* to, int byte, std::size_t bytes) const {
  if (bytes > 0) check(cudaMemsetAsync(to, byte, bytes, handle_), "clearing memory");
}

}  // namespace modcsa::gpu

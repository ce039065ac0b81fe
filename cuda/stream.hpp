// A stream with its own pools of device and pinned memory, and a staging area. Work on it is in order, so a
// buffer may be reused as soon as the host has let go of it.
#pragma once

#include <cuda_runtime_api.h>

#include <span>
#include <utility>
#include <vector>

#include "kernels/gpu.hpp"
#include "memory_pool.hpp"

namespace modcsa::gpu {

/// Throws a DeviceError that gives the cause, unless the status is success.
void check(cudaError_t status, const char* doing);

/// Makes a device the calling thread's for a while. A program that also uses CUDA finds its own as it left
/// it.
class CurrentDevice {
 public:
  explicit CurrentDevice(int device);
  CurrentDevice(const CurrentDevice&) = delete;
  CurrentDevice& operator=(const CurrentDevice&) = delete;
  ~CurrentDevice();

  /// Of the call that selected it.
  [[nodiscard]] cudaError_t status() const { return status_; }

 private:
  int before_ = -1;
  cudaError_t status_;
};

/// Its device must be current while it is made, used and destroyed.
class Stream {
 public:
  /// From this size a copy leaves the staging to the driver, and waits for the stream.
  static constexpr std::size_t kLargeCopy = 1U << 20U;

  /// While it lives, the device's time is booked to one account, if times are measured.
  class Span {
   public:
    Span(Stream& stream, double GpuTimes::*account) : stream_(stream), outer_(stream.book_to(account)) {}
    Span(const Span&) = delete;
    Span& operator=(const Span&) = delete;
    ~Span() { stream_.book_to(outer_); }

   private:
    Stream& stream_;
    double GpuTimes::*outer_;
  };

  explicit Stream(GpuTimes* times = nullptr);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream();

  [[nodiscard]] cudaStream_t handle() const { return handle_; }

  void* allocate(std::size_t bytes, Memory memory);
  void release(void* block) noexcept;
  /// Waits for all work so far.
  void free_idle_memory();
  /// Returns once `from` may change.
  void upload(void* to, const void* from, std::size_t bytes);
  /// Waits for all work so far.
  void download(void* to, const void* from, std::size_t bytes);
  void fill(void* to, int byte, std::size_t bytes) const;
  void wait();

 private:
  /// From this event to the next.
  struct Mark {
    cudaEvent_t event;
    double GpuTimes::*account;
  };
  /// Returns the account so far.
  double GpuTimes::*book_to(double GpuTimes::*account) noexcept;
  void settle_accounts(Clock::time_point waiting_since);

  GpuTimes* times_;
  std::vector<Mark> marks_;
  cudaStream_t handle_ = nullptr;
  char* pinned_ = nullptr;
  std::size_t staged_ = 0;  ///< Pinned bytes that copies in flight may still read.
  MemoryPool pools_[2]{MemoryPool(Memory::kDevice), MemoryPool(Memory::kPinned)};
};

/// Uninitialised memory.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  Buffer(Stream& stream, std::size_t size, Memory memory = Memory::kDevice)
      : stream_(&stream), data_(static_cast<T*>(stream.allocate(size * sizeof(T), memory))), size_(size) {}
  Buffer(Stream& stream, std::span<const T> values) : Buffer(stream, values.size()) {
    stream.upload(data_, values.data(), values.size_bytes());
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer(std::move(other)).swap(*this);
    return *this;
  }
  ~Buffer() {
    if (data_ != nullptr) stream_->release(static_cast<void*>(data_));
  }

  [[nodiscard]] T* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  void fill_bytes(int byte) const { stream_->fill(data_, byte, size_ * sizeof(T)); }
  [[nodiscard]] std::vector<T> download() const {
    std::vector<T> values(size_);
    stream_->download(values.data(), data_, size_ * sizeof(T));
    return values;
  }

 private:
  void swap(Buffer& other) noexcept {
    std::swap(stream_, other.stream_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
  }

  Stream* stream_ = nullptr;
  T* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace modcsa::gpu

// A stream with its own pool of device memory and its own pinned staging area. Work on it is in order, so a
// buffer may be reused as soon as the host has let go of it.
#pragma once

#include <cuda_runtime_api.h>

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "modcsa/errors.hpp"

namespace modcsa::gpu {

class OutOfMemory : public DeviceError {
 public:
  using DeviceError::DeviceError;
};

/// Throws a DeviceError that gives the cause, unless the status is success.
void check(cudaError_t status, const char* doing);

class Stream {
 public:
  explicit Stream(int device);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream();

  /// Makes its device the calling thread's.
  void select() const { check(cudaSetDevice(device_), "selecting it"); }
  [[nodiscard]] cudaStream_t handle() const { return handle_; }
  [[nodiscard]] std::size_t free_memory() const;

  void* allocate(std::size_t bytes);
  void release(void* block) noexcept;
  /// Returns once `from` may change.
  void upload(void* to, const void* from, std::size_t bytes);
  /// Waits for all work so far.
  void download(void* to, const void* from, std::size_t bytes);
  void fill(void* to, int byte, std::size_t bytes) const;

 private:
  void wait();
  void drop_idle_blocks() noexcept;

  int device_;
  cudaStream_t handle_ = nullptr;
  char* pinned_ = nullptr;
  std::size_t staged_ = 0;  ///< Pinned bytes that copies in flight may still read.
  std::multimap<std::size_t, void*> idle_;
  std::map<void*, std::size_t> lent_;
};

/// Uninitialised device memory.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  Buffer(Stream& stream, std::size_t size)
      : stream_(&stream), data_(static_cast<T*>(stream.allocate(size * sizeof(T)))), size_(size) {}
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
    if (data_ != nullptr) stream_->release(data_);
  }

  [[nodiscard]] T* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  void fill_bytes(int byte) const { stream_->fill(data_, byte, size_ * sizeof(T)); }
  [[nodiscard]] std::vector<T> download(std::size_t first, std::size_t count) const {
    std::vector<T> values(count);
    stream_->download(values.data(), data_ + first, count * sizeof(T));
    return values;
  }
  [[nodiscard]] std::vector<T> download() const { return download(0, size_); }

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

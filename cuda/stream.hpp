// A stream. Work on it is in order, so a buffer may be reused as soon as the host has let go of it.
#pragma once

#include <cuda_runtime_api.h>

#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "allocator.hpp"
#include "kernels/gpu.hpp"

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

/// What the streams of one GPU share.
struct Card {
  Card(GpuInfo info, const GpuTuning& tuning) : info(std::move(info)), tuning(tuning) {}

  GpuInfo info;
  GpuTuning tuning;
  Allocator allocator{info.index};
  /// Each task and each generation on the device holds a copy.
  std::shared_ptr<const void> token = std::make_shared<char>();

  [[nodiscard]] std::size_t load() const { return token.use_count() - 1; }
  /// Whether work of that size is left to one block, if `most` is what usually is.
  [[nodiscard]] bool takes_one_block(std::size_t size, std::size_t most) const {
    return tuning.spread == GpuTuning::Spread::kBySize ? size <= most
                                                       : tuning.spread == GpuTuning::Spread::kNever;
  }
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

  explicit Stream(Card& card);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream();

  [[nodiscard]] cudaStream_t handle() const { return handle_; }
  [[nodiscard]] Card& card() const { return card_; }

  /// Returns once `from` may change.
  void upload(void* to, const void* from, std::size_t bytes);
  /// `to` has the bytes once the stream is idle. Unless it is pinned, this waits for that.
  void download(void* to, const void* from, std::size_t bytes);
  void fill(void* to, int byte, std::size_t bytes) const;
  /// Keeps the kernels that the call launches as a CUDA graph, in the place of the last, and runs none of
  /// them. The host then pays for one launch with each replay. All recordings must have as many kernels.
  void record(const std::function<void()>& launches);
  void replay();
  void wait();
  /// Whether all work so far is done.
  bool is_idle();

 private:
  /// From this event to the next.
  struct Mark {
    cudaEvent_t event;
    double GpuTimes::*account;
  };
  /// Returns the account so far.
  double GpuTimes::*book_to(double GpuTimes::*account) noexcept;
  void on_idle();

  Card& card_;
  GpuTimes* times_;
  std::vector<Mark> marks_;
  cudaStream_t handle_ = nullptr;
  cudaGraphExec_t recording_ = nullptr;
  std::vector<std::span<char>> staged_;  ///< Pinned blocks that copies in flight may still read.
};

/// Uninitialised memory.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  Buffer(Stream& stream, std::size_t size, Memory memory = Memory::kDevice)
      : stream_(&stream),
        data_(static_cast<T*>(stream.card().allocator.allocate(size * sizeof(T), memory, stream.handle()))),
        size_(size),
        memory_(memory) {}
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
    if (data_ != nullptr)
      stream_->card().allocator.release(static_cast<void*>(data_), size_ * sizeof(T), memory_,
                                        stream_->handle());
  }

  [[nodiscard]] T* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  void fill_bytes(int byte) const { stream_->fill(data_, byte, size_ * sizeof(T)); }
  [[nodiscard]] std::vector<T> download() const {
    std::vector<T> values(size_);
    stream_->download(values.data(), data_, size_ * sizeof(T));
    stream_->wait();
    return values;
  }

 private:
  void swap(Buffer& other) noexcept {
    std::swap(stream_, other.stream_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(memory_, other.memory_);
  }

  Stream* stream_ = nullptr;
  T* data_ = nullptr;
  std::size_t size_ = 0;
  Memory memory_ = Memory::kDevice;
};

}  // namespace modcsa::gpu

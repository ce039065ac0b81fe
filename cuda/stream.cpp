#include <algorithm>
#include <cstring>
#include <device_api.cuh>
#include <string>

#include "stream.hpp"

namespace modcsa::gpu {
namespace {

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

Stream::Stream(Card& card) : card_(card), times_(card.tuning.times) {
  check(cudaStreamCreateWithFlags(&handle_, cudaStreamNonBlocking), "creating a stream");
}

// After a fault every call fails, and there is nothing left to do about it.
Stream::~Stream() {
  static_cast<void>(cudaStreamSynchronize(handle_));
  for (const Mark& mark : marks_) static_cast<void>(cudaEventDestroy(mark.event));
  if (recording_ != nullptr) static_cast<void>(cudaGraphExecDestroy(recording_));
  static_cast<void>(cudaStreamDestroy(handle_));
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

void Stream::on_idle() {
  for (const std::span<char> block : std::exchange(staged_, {}))
    card_.allocator.release(block.data(), block.size(), Memory::kPinned, handle_);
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

void Stream::record(const std::function<void()>& launches) {
  check(cudaStreamBeginCapture(handle_, cudaStreamCaptureModeRelaxed), "recording launches");
  launches();
  cudaGraph_t graph = nullptr;
  check(cudaStreamEndCapture(handle_, &graph), "recording launches");
  cudaGraphExecUpdateResultInfo cause{};
  const cudaError_t status = recording_ == nullptr ? cudaGraphInstantiate(&recording_, graph, 0)
                                                   : cudaGraphExecUpdate(recording_, graph, &cause);
  static_cast<void>(cudaGraphDestroy(graph));
  check(status, "recording launches");
}

void Stream::replay() {
  check(cudaGraphLaunch(recording_, handle_), "launching kernels");
}

void Stream::wait() {
  const auto start = Clock::now();
  check(cudaStreamSynchronize(handle_), "running a kernel");
  if (times_ != nullptr) times_->waiting += seconds_since(start);
  on_idle();
}

bool Stream::is_idle() {
  const cudaError_t status = cudaStreamQuery(handle_);
  if (status == cudaErrorNotReady) return false;
  check(status, "running a kernel");
  on_idle();
  return true;
}

void Stream::upload(void* to, const void* from, std::size_t bytes) {
  if (bytes == 0) return;
  const bool large = bytes >= kLargeCopy;
  if (large) {
    wait();
  } else {
    void* const block = card_.allocator.allocate(bytes, Memory::kPinned, handle_);
    staged_.emplace_back(static_cast<char*>(block), bytes);
    from = std::memcpy(block, from, bytes);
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
  const Span span(*this, &GpuTimes::transfers);
  if (bytes > 0) check(cudaMemcpyAsync(to, from, bytes, cudaMemcpyDeviceToHost, handle_), "copying from it");
}

void Stream::fill(void* to, int byte, std::size_t bytes) const {
  if (bytes > 0) check(cudaMemsetAsync(to, byte, bytes, handle_), "clearing memory");
}

}  // namespace modcsa::gpu

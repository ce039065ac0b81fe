// The calls of the CUDA runtime that the product makes, on host memory.
#include <sanitizer/asan_interface.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <optional>

#include "emulator.hpp"
#include "support/random.hpp"

struct CUgraph_st {
  std::vector<std::function<cudaError_t()>> launches;
};
struct CUgraphExec_st : CUgraph_st {};

namespace emulator {
namespace {

thread_local std::optional<CUgraph_st> recording;

/// Rubbish after each buffer, which must stay as it is.
constexpr std::size_t kGuardAfterBuffer = 256;

struct Runtime {
  std::recursive_mutex guard;
  std::map<const char*, std::size_t, std::greater<>> buffers;
  std::map<const void*, std::size_t> shared_limits;
};

Runtime& runtime() {
  static Runtime instance;
  return instance;
}

template <class Body>
cudaError_t call(const Body& body) {
  const std::scoped_lock lock(runtime().guard);
  if (machine().driver_version < CUDART_VERSION) return cudaErrorInsufficientDriver;
  if (++machine().calls >= machine().failing_call && machine().failing_call > 0)
    return cudaErrorLaunchFailure;
  if (recording) violate("a call other than a launch is recorded");
  const cudaError_t status = machine().violation.empty() ? body() : cudaSuccess;
  return machine().violation.empty() ? status : cudaErrorIllegalAddress;
}

}  // namespace

Machine& machine() {
  static Machine instance;
  return instance;
}

void violate(const std::string& rule) {
  const std::scoped_lock lock(runtime().guard);
  if (machine().violation.empty()) machine().violation = rule;
}

std::size_t allocated() {
  std::size_t bytes = 0;
  for (const auto& [buffer, size] : runtime().buffers) bytes += size;
  return bytes;
}

bool on_device(const void* start, std::size_t bytes) {
  const std::scoped_lock lock(runtime().guard);
  const auto* const first = static_cast<const char*>(start);
  const auto found = runtime().buffers.lower_bound(first);
  return found != runtime().buffers.end() && first + bytes <= found->first + found->second;
}

cudaError_t launch(const void* function, dim3 grid, unsigned threads, std::size_t shared, bool cooperative,
                   const std::function<void()>& kernel) {
  if (recording) {
    recording->launches.emplace_back(
        [=] { return launch(function, grid, threads, shared, cooperative, kernel); });
    return cudaSuccess;
  }
  return call([&] {
    if (!machine().has_kernel_image) return cudaErrorNoKernelImageForDevice;
    const std::size_t limit = std::max<std::size_t>(48U << 10U, runtime().shared_limits[function]);
    if (grid.x == 0 || grid.y == 0 || grid.y > 65535 || threads > 1024 || threads % 32 != 0 ||
        (cooperative && grid.x > static_cast<unsigned>(machine().multiprocessors)) ||
        shared > std::min(limit, machine().shared_memory)) {
      violate("a launch is past the limits");
    } else {
      machine().grids += cooperative ? 1 : 0;
      run_grid(grid, threads, shared, cooperative, machine().schedule * 7919 + ++machine().launches, kernel);
    }
    return cudaSuccess;
  });
}

}  // namespace emulator

using emulator::call;
using emulator::machine;
using emulator::runtime;

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
cudaError_t cudaGetLastError() {
  return cudaSuccess;
}
const char* cudaGetErrorString(cudaError_t status) {
  return status == cudaErrorLaunchFailure ? "unspecified launch failure" : "an illegal access";
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = machine().driver_version;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  return call([&] { return (*count = machine().devices) == 0 ? cudaErrorNoDevice : cudaSuccess; });
}

namespace {
thread_local int current_device = 0;
}  // namespace

cudaError_t cudaGetDevice(int* device) {
  *device = current_device;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  if (device >= machine().devices) return cudaErrorInvalidDevice;
  current_device = device;
  return call([=] { return machine().contexts.insert(device), cudaSuccess; });
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  *properties = {};
  std::strncpy(properties->name, "Emulated GPU", sizeof properties->name - 1);
  properties->multiProcessorCount = machine().multiprocessors;
  properties->totalGlobalMem = machine().memory;
  properties->cooperativeLaunch = 1;
  return call([&] { return device < machine().devices ? cudaSuccess : cudaErrorInvalidDevice; });
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int /*device*/) {
  *value = 1'000'000;
  return attribute == cudaDevAttrClockRate ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  return call([&] {
    *total = machine().memory;
    *free = *total - std::min(*total, emulator::allocated());
    return cudaSuccess;
  });
}

/// The device's clock takes a millisecond for each launch and each copy.
struct CUevent_st {
  std::uint64_t time = 0;
};
cudaError_t cudaEventCreate(cudaEvent_t* event) {
  *event = new CUevent_st;
  return cudaSuccess;
}
cudaError_t cudaEventDestroy(cudaEvent_t event) {
  delete event;
  return cudaSuccess;
}
cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t /*stream*/) {
  return call([&] { return event->time = machine().launches + machine().copies, cudaSuccess; });
}
cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t start, cudaEvent_t end) {
  *milliseconds = static_cast<float>(end->time - start->time);
  return cudaSuccess;
}

cudaError_t cudaFuncSetAttribute(const void* function, cudaFuncAttribute /*attribute*/, int value) {
  return call([&] {
    if (!machine().has_kernel_image) return cudaErrorNoKernelImageForDevice;
    return (runtime().shared_limits[function] = value) > machine().shared_memory ? cudaErrorInvalidValue
                                                                                 : cudaSuccess;
  });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  *stream = reinterpret_cast<cudaStream_t>(&machine());
  return cudaStreamSynchronize(*stream);
}
cudaError_t cudaStreamDestroy(cudaStream_t /*stream*/) {
  return cudaSuccess;
}
cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) {
  return call([] { return ++machine().waits, cudaSuccess; });
}

/// The work is done, but by the schedule it says otherwise.
cudaError_t cudaStreamQuery(cudaStream_t /*stream*/) {
  return call([] {
    return modcsa::Key{machine().schedule}[machine().calls].below(3) == 0 ? cudaErrorNotReady : cudaSuccess;
  });
}

cudaError_t cudaStreamBeginCapture(cudaStream_t /*stream*/, cudaStreamCaptureMode /*mode*/) {
  return call([] { return emulator::recording.emplace(), cudaSuccess; });
}
cudaError_t cudaStreamEndCapture(cudaStream_t /*stream*/, cudaGraph_t* graph) {
  *graph = new CUgraph_st(*std::exchange(emulator::recording, {}));
  return cudaSuccess;
}
cudaError_t cudaGraphInstantiate(cudaGraphExec_t* executable, cudaGraph_t graph,
                                 unsigned long long /*flags*/) {
  *executable = new CUgraphExec_st{*graph};
  return cudaSuccess;
}
cudaError_t cudaGraphExecUpdate(cudaGraphExec_t executable, cudaGraph_t graph,
                                cudaGraphExecUpdateResultInfo* /*cause*/) {
  if (executable->launches.size() != graph->launches.size()) return cudaErrorGraphExecUpdateFailure;
  executable->launches = graph->launches;
  return cudaSuccess;
}
cudaError_t cudaGraphLaunch(cudaGraphExec_t executable, cudaStream_t /*stream*/) {
  for (const auto& launch : executable->launches) {
    if (const cudaError_t status = launch(); status != cudaSuccess) return status;
  }
  return cudaSuccess;
}
cudaError_t cudaGraphDestroy(cudaGraph_t graph) {
  delete graph;
  return cudaSuccess;
}
cudaError_t cudaGraphExecDestroy(cudaGraphExec_t executable) {
  delete executable;
  return cudaSuccess;
}

cudaError_t cudaMemPoolCreate(cudaMemPool_t* /*pool*/, const cudaMemPoolProps* /*properties*/) {
  return cudaSuccess;
}
cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t /*pool*/, cudaMemPoolAttr /*attribute*/, void* /*value*/) {
  return cudaSuccess;
}
cudaError_t cudaMemPoolTrimTo(cudaMemPool_t /*pool*/, std::size_t /*kept*/) {
  return cudaSuccess;
}
cudaError_t cudaMemPoolDestroy(cudaMemPool_t /*pool*/) {
  return cudaSuccess;
}

cudaError_t cudaMallocFromPoolAsync(void** block, std::size_t bytes, cudaMemPool_t /*pool*/,
                                    cudaStream_t /*stream*/) {
  return call([&] {
    if (emulator::allocated() + bytes > machine().memory && !machine().spills)
      return cudaErrorMemoryAllocation;
    machine().most_allocated = std::max(machine().most_allocated, emulator::allocated() + bytes);
    auto* const buffer =
        static_cast<char*>(std::aligned_alloc(256, (bytes + 255) / 256 * 256 + emulator::kGuardAfterBuffer));
    *block = std::memset(buffer, emulator::kRubbish, bytes + emulator::kGuardAfterBuffer);
    ASAN_POISON_MEMORY_REGION(buffer + bytes, emulator::kGuardAfterBuffer);
    runtime().buffers[buffer] = bytes;
    return cudaSuccess;
  });
}

cudaError_t cudaFreeAsync(void* block, cudaStream_t /*stream*/) {
  const std::scoped_lock lock(runtime().guard);
  const auto buffer = runtime().buffers.extract(static_cast<char*>(block));
  const auto* const guard = static_cast<unsigned char*>(block) + buffer.mapped();
  ASAN_UNPOISON_MEMORY_REGION(guard, emulator::kGuardAfterBuffer);
  if (std::count(guard, guard + emulator::kGuardAfterBuffer, emulator::kRubbish) !=
      emulator::kGuardAfterBuffer)
    emulator::violate("a write overran a device buffer");
  std::free(block);
  return cudaSuccess;
}

cudaError_t cudaMallocHost(void** block, std::size_t bytes) {
  return call(
      [&] { return (*block = std::malloc(bytes)) == nullptr ? cudaErrorMemoryAllocation : cudaSuccess; });
}

cudaError_t cudaFreeHost(void* block) {
  std::free(block);
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* to, int byte, std::size_t bytes, cudaStream_t /*stream*/) {
  return call([&] {
    if (emulator::on_device(to, bytes)) {
      std::memset(to, byte, bytes);
    } else {
      emulator::violate("a fill is outside any device buffer");
    }
    return cudaSuccess;
  });
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t /*stream*/) {
  return call([&] {
    const bool download = kind == cudaMemcpyDeviceToHost;
    if (!emulator::on_device(download ? from : to, bytes) || emulator::on_device(download ? to : from, 1)) {
      emulator::violate("a copy is outside any device buffer, or runs the wrong way");
      return cudaSuccess;
    }
    std::memcpy(to, from, bytes);
    ++machine().copies;
    machine().uploaded += download ? 0 : bytes;
    for (std::size_t word = 0; bytes == machine().garbled_copy && word < bytes / 4; word += 8)
      static_cast<std::uint32_t*>(to)[word] ^= 32U;

    return cudaSuccess;
  });
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)

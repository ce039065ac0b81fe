#include "device/select.hpp"

#include <fmt/format.h>

#include "cpu/backend.hpp"
#include "kernels/gpu.hpp"
#include "support/strings.hpp"

namespace modcsa {
namespace {

std::unique_ptr<Backend> open_gpus(std::vector<int> indices, const Team& team, GpuTimes* times) {
  if (indices.empty()) {
    // A rank takes its turn among all GPUs. A lone process takes the largest.
    const std::vector<GpuInfo> gpus = list_gpus();
    for (const GpuInfo& gpu : gpus) indices.push_back(gpu.index);
    if (team.size() == 1) indices = {std::ranges::max(gpus, {}, &GpuInfo::multiprocessors).index};
  }
  if (team.size() > 1) indices = {indices[team.local_rank() % indices.size()]};
  std::vector<std::unique_ptr<Backend>> devices;
  devices.reserve(indices.size());
  for (const int index : indices) devices.push_back(make_gpu_backend(index, {.times = times}));
  return devices.size() == 1 ? std::move(devices.front()) : share_among_devices(std::move(devices));
}

}  // namespace

std::vector<int> parse_devices(const std::string& device) {
  std::vector<int> indices;
  if (device == "auto" || device == "cpu") return indices;
  for (std::size_t begin = 0; begin <= device.size();) {
    const std::size_t end = std::min(device.find(',', begin), device.size());
    const auto index = to_count(trim(std::string_view(device).substr(begin, end - begin)));
    if (!index || *index > 9999 || std::ranges::count(indices, static_cast<int>(*index)) > 0) {
      throw UsageError(fmt::format(
          "{} is not a device; choose auto, cpu, or distinct GPU indices such as 0 or 0,1", shown(device)));
    }
    indices.push_back(static_cast<int>(*index));
    begin = end + 1;
  }
  return indices;
}

std::unique_ptr<Backend> select_backend(const Options& options, bool worth_a_gpu, bool sequential,
                                        int threads, const Team& team, GpuTimes* times) {
  const std::vector<int> named = parse_devices(options.device);
  const auto warn = [&](const std::string& cause) {
    if (!named.empty() && options.notify)
      options.notify(
          fmt::format("warning: GPU {} is not used: {}. Running on the CPU.", options.device, cause));
  };
  if (sequential) {
    warn(fmt::format("{} is sequential under this preset", name(options.method)));
  } else if (!named.empty() || options.require_gpu || (options.device == "auto" && worth_a_gpu)) {
    try {
      return with_cpu_fallback(open_gpus(named, team, times), threads, options.require_gpu, options.notify);
    } catch (const DeviceError& error) {
      if (options.require_gpu) throw DeviceError(fmt::format("no GPU can be used: {}", error.what()));
      warn(error.what());
      if (named.empty() && has_gpu_driver() && options.notify)
        options.notify(fmt::format("a GPU would be faster here, but {}", error.what()));
    }
  }
  return make_cpu_backend(threads);
}

}  // namespace modcsa

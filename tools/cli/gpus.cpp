// The commands devices and selftest.
#include <fmt/format.h>

#include "commands.hpp"
#include "run/selftest.hpp"
#include "support/output.hpp"

namespace modcsa::cli {

Command add_devices(CLI::App& /*app*/) {
  return [] {
    std::string text;
    try {
      for (const GpuInfo& gpu : list_gpus()) {
        text += fmt::format("{}\t{}\tsm_{}\t{} multiprocessors\t{:.1f} GB\t", gpu.index, gpu.name,
                            gpu.capability, gpu.multiprocessors, static_cast<double>(gpu.memory) / 1e9);
        try {
          make_gpu_backend(gpu.index);
          text += "usable\n";
        } catch (const DeviceError& error) {
          text += fmt::format("not usable: {}\n", error.what());
        }
      }
    } catch (const DeviceError& error) {
      text = fmt::format("no usable GPU: {}\n", error.what());
    }
    write_file("-", text);
    return 0;
  };
}

Command add_selftest(CLI::App& app) {
  const auto device = std::make_shared<int>(0);
  app.add_option("--device", *device, "The GPU's index [0]")
      ->transform(whole_number(0, 9999))
      ->type_name("N");
  return [device] {
    const auto print = [](const Check& check) {
      write_file("-", fmt::format("{}\t{}\n", check.passed ? "ok" : "FAILED", check.name));
    };
    bool passed = false;
    try {
      passed = selftest(*device, 3000, print);
    } catch (const DeviceError& error) {
      throw DeviceError(fmt::format("GPU {} cannot be tested: {}", *device, error.what()));
    }
    if (!passed)
      throw DeviceError(fmt::format("GPU {} failed the checks marked above; use --device cpu", *device));
    return 0;
  };
}

}  // namespace modcsa::cli

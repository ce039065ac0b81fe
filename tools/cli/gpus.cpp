// The commands devices and selftest.
#include <fmt/format.h>

#include "commands.hpp"
#include "search/selftest.hpp"
#include "support/output.hpp"
#include "support/strings.hpp"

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
  struct Choices {
    int device = 0;
    NodeId nodes = 3000;  // Enough for a hub to outgrow a block's table.
    std::string filter;
  };
  const auto chosen = std::make_shared<Choices>();
  app.add_option("FILTER", chosen->filter, "Only the checks whose names hold this text")->type_name("");
  app.add_option("--device", chosen->device, "The GPU's index [0]")
      ->transform(whole_number(0, 9999))
      ->type_name("N");
  app.add_option("--nodes", chosen->nodes, "Of the smaller graphs [3000]")
      ->transform(whole_number(8, 100'000))
      ->type_name("N");
  return [chosen] {
    std::array<int, 3> counts{};
    // The name comes first, so that a check which hangs or kills the process is the last line.
    const auto begin = [](const std::string& name) { write_file("-", name + '\t'); };
    const auto end = [&](const std::string&, Checker::Verdict verdict, const std::string& cause) {
      constexpr const char* kWords[] = {"ok", "FAILED: ", "skipped: "};
      ++counts.at(static_cast<int>(verdict));
      write_file("-", kWords[static_cast<int>(verdict)] + cause + '\n');
    };
    try {
      selftest({chosen->filter, begin, end}, chosen->device, chosen->nodes);
    } catch (const DeviceError& error) {
      throw DeviceError(fmt::format("GPU {} cannot be tested: {}", chosen->device, error.what()));
    }
    const auto [passed, failed, skipped] = counts;
    if (passed + failed + skipped == 0)
      throw UsageError(fmt::format("no check's name holds {}", shown(chosen->filter)));
    write_file("-", fmt::format("{} passed, {} failed, {} skipped\n", passed, failed, skipped));
    if (failed > 0)
      throw DeviceError(
          fmt::format("GPU {} failed the checks marked above; use --device cpu", chosen->device));
    return 0;
  };
}

}  // namespace modcsa::cli

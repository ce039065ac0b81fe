// The command benchmark.
#include "run/benchmark.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "device/select.hpp"
#include "kernels/gpu.hpp"
#include "run/options.hpp"
#include "support/machine.hpp"
#include "support/output.hpp"

namespace modcsa::cli {
namespace {

Json as_json(const Timing& timing) {
  const auto side = [&](std::optional<double> seconds) {
    if (!seconds) return Json();
    Json figures{{"seconds", *seconds}};
    if (timing.arcs > 0) figures["arcs_per_second"] = timing.arcs / *seconds;
    return figures;
  };
  Json row{{"name", timing.name},
           {"tasks", timing.tasks},
           {"cpu", side(timing.cpu_seconds)},
           {"gpu", side(timing.gpu_seconds)},
           {"equal", timing.gpu_seconds ? Json(timing.equal) : Json()}};
  if (timing.one_thread_seconds) row["one_thread"] = side(timing.one_thread_seconds);
  if (timing.gpu_times && timing.gpu_seconds) {
    const GpuTimes& times = *timing.gpu_times;
    row["gpu"].update({{"host", *timing.gpu_seconds - times.waiting},
                       {"waiting", times.waiting},
                       {"kernels", times.kernels},
                       {"transfers", times.transfers}});
  }
  return row;
}

/// The lines below the row of a whole search.
std::string details_of(const Timing& timing) {
  std::string text;
  if (timing.one_thread_seconds) text = fmt::format("  one thread {:.3f} s\n", *timing.one_thread_seconds);
  if (!timing.gpu_times || !timing.gpu_seconds) return text;
  const GpuTimes& times = *timing.gpu_times;
  return text + fmt::format(
                    "  with the GPU: host {:.3f} s and waiting {:.3f} s; meanwhile kernels {:.3f} s and "
                    "transfers {:.3f} s\n",
                    *timing.gpu_seconds - times.waiting, times.waiting, times.kernels, times.transfers);
}

constexpr const char* kColumns = "{:<14}{:>6}{:>10}{:>14}{:>10}{:>14}{:>8}  {}\n";

std::string as_row(const Timing& timing) {
  const auto seconds = [](std::optional<double> value) {
    return value ? fmt::format("{:.3f}", *value) : "-";
  };
  const auto rate = [&](std::optional<double> value) {
    return value && timing.arcs > 0 ? fmt::format("{:.0f}", timing.arcs / *value / 1e6) : "-";
  };
  const auto& gpu = timing.gpu_seconds;
  return fmt::format(kColumns, timing.name, timing.tasks, seconds(timing.cpu_seconds),
                     rate(timing.cpu_seconds), seconds(gpu), rate(gpu),
                     gpu ? fmt::format("{:.1f}", timing.cpu_seconds / *gpu) : "-",
                     !gpu           ? "-"
                     : timing.equal ? "equal"
                                    : "DIFFERENT");
}

struct Benchmark {
  std::string path;
  std::string device = "0";
  std::string preset = "default";
  ReadOptions reading;
  Options options;
  bool json = false;
  bool quiet = false;

  /// Its name, or why there is none.
  std::string find_gpu(std::optional<int>& index) const {
    const std::vector<int> named = parse_devices(device == "auto" ? "0" : device);
    if (named.size() > 1) throw UsageError("benchmark takes one GPU");
    if (named.empty()) return "--device cpu was given";
    try {
      make_gpu_backend(named.front());
      index = named.front();
      return list_gpus()[*index].name;
    } catch (const DeviceError& error) {
      return error.what();
    }
  }

  int run() {
    options.preset = parse_preset(preset);
    if (options.threads == 0) options.threads = available_threads();
    if (!quiet) reading.graph.notify = options.notify = print_notice;
    validate(options);
    std::optional<int> gpu;
    const std::string about_gpu = find_gpu(gpu);
    const GraphFile file = read_graph(path, reading);
    if (!json) {
      write_file("-", fmt::format("CPU threads: {}\nGPU: {}{}\n\n", options.threads,
                                  gpu ? "" : "not measured: ", about_gpu) +
                          fmt::format(kColumns, "", "tasks", "CPU s", "CPU Marcs/s", "GPU s", "GPU Marcs/s",
                                      "gain", "answers"));
    }
    Json rows = Json::array();
    bool equal = true;
    benchmark(file.graph, options, gpu, [&](const Timing& timing) {
      rows.push_back(as_json(timing));
      equal = equal && timing.equal;
      if (!json) write_file("-", as_row(timing) + details_of(timing));
    });
    Json document{{"graph", describe(file)},
                  {"preset", preset},
                  {"threads", options.threads},
                  {"gpu", gpu ? Json(about_gpu) : Json()},
                  {"rows", rows}};
    if (gpu) {
      const GpuInfo card = list_gpus()[*gpu];
      document["card"] = {{"capability", card.capability},
                          {"multiprocessors", card.multiprocessors},
                          {"kilohertz", card.kilohertz},
                          {"memory", card.memory},
                          {"compiled_for", gpu_architectures()}};
    } else {
      document["gpu_not_measured"] = about_gpu;
    }
    if (json) print_json(document);
    if (!equal) throw DeviceError("the GPU's answers differ from the CPU's; use --device cpu");
    return 0;
  }
};

}  // namespace

Command add_benchmark(CLI::App& app) {
  const auto command = std::make_shared<Benchmark>();
  app.add_option("GRAPH", command->path, "The graph's file")->required();
  app.add_option("--device", command->device, "The GPU's index, or cpu [0]")->type_name("WHICH");
  app.add_option("--threads", command->options.threads, "CPU threads [all]")
      ->transform(whole_number(1, 4096))
      ->type_name("N");
  app.add_option("--preset", command->preset, "Of the whole search [default]")->type_name("NAME");
  app.add_flag("--json", command->json, "One JSON object in place of the table");
  app.add_flag("--quiet", command->quiet, "No notices");
  add_read_options(app, command->reading);
  add_quality_options(app, command->options.quality);
  return [command] { return command->run(); };
}

}  // namespace modcsa::cli

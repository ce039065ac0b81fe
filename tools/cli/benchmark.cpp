// The command benchmark.
#include "search/benchmark.hpp"

#include <fmt/format.h>

#include "commands.hpp"
#include "device/select.hpp"
#include "graph/generate.hpp"
#include "progress_line.hpp"
#include "search/options.hpp"
#include "support/machine.hpp"
#include "support/output.hpp"

namespace modcsa::cli {
namespace {

struct Row {
  std::size_t edges;
  Timing timing;
};

Json as_json(const Row& row) {
  const Timing& timing = row.timing;
  const auto side = [](const std::optional<Timing::Side>& own) {
    if (!own) return Json();
    Json figures{{"seconds", own->seconds}};
    if (own->arcs > 0) figures["arcs_per_second"] = own->speed();
    return figures;
  };
  Json json{{"name", timing.name},          {"edges", row.edges},
            {"tasks", timing.tasks},        {"cpu", side(timing.cpu)},
            {"gpu", side(timing.gpu)},      {"equal", timing.equal ? Json(*timing.equal) : Json()},
            {"cut_short", timing.cut_short}};
  if (timing.one_thread) json["one_thread"] = side(timing.one_thread);
  if (const auto& times = timing.gpu_times) {
    json["gpu"].update({{"host", timing.gpu->seconds - times->waiting},
                        {"waiting", times->waiting},
                        {"kernels", times->kernels},
                        {"transfers", times->transfers}});
  }
  return json;
}

constexpr const char* kColumns = "{:<13}{:>10}{:>6}{:>10}{:>9}{:>9}{:>9}{:>9}{:>7}  {}\n";

std::string as_text(const Row& row) {
  const Timing& timing = row.timing;
  const auto seconds = [](const std::optional<Timing::Side>& side) {
    return side ? fmt::format("{:.3f}", side->seconds) : "-";
  };
  const auto rate = [](const std::optional<Timing::Side>& side) {
    return side && side->arcs > 0 ? fmt::format("{:.0f}", side->speed() / 1e6) : "-";
  };
  const std::string answers = !timing.equal ? "-" : *timing.equal ? "equal" : "DIFFERENT";
  std::string text =
      fmt::format(kColumns, timing.name, row.edges, timing.tasks, seconds(timing.one_thread),
                  seconds(timing.cpu), rate(timing.cpu), seconds(timing.gpu), rate(timing.gpu),
                  timing.gpu ? fmt::format("{:.1f}", timing.gpu->speed() / timing.cpu.speed()) : "-",
                  answers + (timing.cut_short ? ", cut short" : ""));
  if (const auto& times = timing.gpu_times)
    text += fmt::format(
        "  with the GPU: host {:.3f} s and waiting {:.3f} s; meanwhile kernels {:.3f} s and transfers {:.3f} "
        "s\n",
        timing.gpu->seconds - times->waiting, times->waiting, times->kernels, times->transfers);
  return text;
}

/// To two digits, as 200,000.
std::string roughly(std::size_t count) {
  std::string digits = fmt::format("{:.0f}", std::stod(fmt::format("{:.1e}", static_cast<double>(count))));
  for (auto place = std::ssize(digits) - 3; place > 0; place -= 3) digits.insert(place, ",");
  return digits;
}

class BenchmarkCommand {
 public:
  std::string path;
  Settings settings;
  Options& options = settings.search;
  bool json = false;
  bool quiet = false;

  int run() {
    if (options.threads == 0) options.threads = available_threads();
    if (options.auto_resolution) throw UsageError("benchmark takes a number for --resolution");
    settings.reading.graph.notify = notices_under(quiet);
    validate(options);
    time_limit_ = std::exchange(options.time_limit, {}).value_or(60);
    find_gpu(std::exchange(options.device, "auto"));
    const std::optional<GraphFile> file =
        path.empty() ? std::nullopt : std::optional(read_graph(path, settings.reading));
    if (!json) {
      write_file("-", fmt::format("CPU threads: {}\nGPU: {}\n\n", options.threads,
                                  gpu_ ? gpu_->name : "not measured: " + why_no_gpu_) +
                          fmt::format(kColumns, "", "edges", "tasks", "1 thread", "CPU s", "Marcs/s", "GPU s",
                                      "Marcs/s", "gain", "answers"));
    }
    measure(file ? &file->graph : nullptr);
    if (json) print_json(document(file));
    if (!json) write_file("-", '\n' + verdict() + '\n');
    if (differs()) throw DeviceError("the GPU's answers differ from the CPU's; use --device cpu");
    return 0;
  }

 private:
  void find_gpu(const std::string& device) {
    const std::vector<int> named = parse_devices(device == "auto" ? "0" : device);
    if (named.size() > 1) throw UsageError("benchmark takes one GPU");
    if (named.empty()) return;
    try {
      const auto start = Clock::now();
      make_gpu_backend(named.front());
      start_of_gpu_ = seconds_since(start);
      gpu_ = list_gpus()[named.front()];
    } catch (const DeviceError& error) {
      if (device != "auto") throw DeviceError(fmt::format("GPU {} cannot be used: {}", device, error.what()));
      why_no_gpu_ = error.what();
    }
  }

  void measure(const Graph* given) {
    const auto start = Clock::now();
    const auto left = [&] { return time_limit_ - seconds_since(start); };
    ProgressLine line(!quiet);
    std::size_t edges = given != nullptr ? given->edges().size() : 0;
    const Benchmark benchmark{
        options, gpu_,
        [&](const std::string& name) { line.show(fmt::format("{} on {} edges", name, edges)); },
        [&](const Timing& timing) {
          rows_.push_back({edges, timing});
          const auto paused = line.pause();
          if (!json) write_file("-", as_text(rows_.back()));
        }};
    if (given != nullptr) {
      benchmark.time_kernels(*given, left() / 3);
      return benchmark.time_searches(*given, left());
    }
    // From PGP's size to ten million edges. A larger graph gets more of the time, and small ones leave some
    // over.
    constexpr std::pair<std::uint32_t, double> kSizes[] = {
        {10'000, 5}, {25'000, 16}, {125'000, 20}, {1'000'000, 20}};
    double share = 1.0 / (1U << (std::size(kSizes) - 1));
    for (const auto& [nodes, degree] : kSizes) {
      if (!rows_.empty() && left() <= 0) break;
      line.show(fmt::format("making a graph of {} nodes", nodes));
      const Graph graph(generate_lfr({.nodes = nodes, .degree = degree}, 1).list);
      edges = graph.edges().size();
      benchmark.time_searches(graph, std::exchange(share, 2 * share) * left());
    }
  }

  [[nodiscard]] bool differs() const {
    return std::ranges::any_of(rows_, [](const Row& row) { return row.timing.equal == false; });
  }

  [[nodiscard]] std::string verdict() const {
    if (!gpu_) return fmt::format("No GPU was measured, since {}.", why_no_gpu_);
    if (differs()) return "The GPU's answers differ from the CPU's, so it must not be used.";
    const Row* pays_from = nullptr;
    const Row* last = nullptr;
    double gain = 0;
    for (const Row& row : rows_) {
      if (row.timing.name != "whole search" || !row.timing.gpu) continue;
      // A search that was cut short is far longer than CUDA's start.
      gain = row.timing.cpu.seconds / (row.timing.gpu->seconds + (row.timing.cut_short ? 0 : start_of_gpu_));
      pays_from = gain <= 1 ? nullptr : pays_from != nullptr ? pays_from : &row;
      last = &row;
    }
    if (last == nullptr)
      return "The time was too short to tell whether the GPU pays; give a longer --time-limit.";
    if (!path.empty())
      return fmt::format(
          "On this graph the GPU {}: a search there has {:.2g} times the speed of {} thread{}.",
          gain > 1 ? "pays" : "does not pay", gain, options.threads, options.threads == 1 ? "" : "s");
    if (pays_from == nullptr)
      return fmt::format("On this machine the GPU does not pay at {} edges, the most that were measured.",
                         roughly(last->edges));
    return fmt::format("On this machine the GPU pays from about {} edges.", roughly(pays_from->edges));
  }

  [[nodiscard]] Json document(const std::optional<GraphFile>& file) const {
    Json all{{"graph", file ? describe(*file) : Json()},
             {"preset", name(options.preset)},
             {"threads", options.threads},
             {"gpu", gpu_ ? Json(gpu_->name) : Json()},
             {"verdict", verdict()}};
    for (const Row& row : rows_) all["rows"].push_back(as_json(row));
    if (!gpu_) all["gpu_not_measured"] = why_no_gpu_;
    if (gpu_)
      all["card"] = {{"capability", gpu_->capability},    {"multiprocessors", gpu_->multiprocessors},
                     {"kilohertz", gpu_->kilohertz},      {"memory", gpu_->memory},
                     {"seconds_to_start", start_of_gpu_}, {"compiled_for", gpu_architectures()}};
    return all;
  }

  double time_limit_ = 0;
  std::optional<GpuInfo> gpu_;
  std::string why_no_gpu_ = "--device cpu was given";
  double start_of_gpu_ = 0;
  std::vector<Row> rows_;
};

}  // namespace

Command add_benchmark(CLI::App& app) {
  const auto command = std::make_shared<BenchmarkCommand>();
  app.add_option("GRAPH", command->path, "A graph's file [graphs of its own]")->type_name("");
  app.add_flag("--json", command->json, "One JSON object in place of the table");
  app.add_flag("--quiet", command->quiet, "No notices, and no progress");
  add_settings(app, command->settings, OptionRow::kBenchmark);
  app.get_option("--time-limit")->description("About how long all of it may take [60]");
  app.get_option("--device")->description("The GPU's index, or cpu [0]");
  return [command] { return command->run(); };
}

}  // namespace modcsa::cli

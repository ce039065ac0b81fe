#include "session.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "device/select.hpp"
#include "graph/builder.hpp"
#include "methods/all_methods.hpp"
#include "progress_line.hpp"
#include "search/options.hpp"
#include "search_output.hpp"
#include "support/archive.hpp"
#include "support/output.hpp"

namespace modcsa::cli {
namespace {

std::atomic<bool> interrupted = false;
volatile std::sig_atomic_t signal_number = 0;

void note_signal(int number) {
  signal_number = number;
  interrupted = true;
  static_cast<void>(std::signal(number, note_signal));  // Windows forgets a handler that it has called.
}

void catch_signals() {
  abandon_stalled_writes_after(interrupted);
  for (const int number : {SIGINT, SIGTERM}) static_cast<void>(std::signal(number, note_signal));
#ifndef _WIN32
  // Under nohup it is ignored, and the search goes on.
  struct sigaction hangup {};
  if (sigaction(SIGHUP, nullptr, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
    static_cast<void>(std::signal(SIGHUP, note_signal));
#endif
}

/// Methods may share an option's name. Its help then has a line for each.
void add_method_options(CLI::App& app, Options& options) {
  app.option_defaults()->group("Each method's own");
  for (const MethodRow& row : all_methods()) {
    for (const Parameter& parameter : row.parameters) {
      const std::string flag = std::string("--") + parameter.name;
      const std::string help = fmt::format("{}: {}", row.name, modcsa::describe(parameter));
      if (CLI::Option* const known = app.get_option_no_throw(flag)) {
        known->description(known->get_description() + '\n' + help);
        continue;
      }
      app.add_option_function<double>(
             flag, [&](double value) { options.parameters[parameter.name] = value; }, help)
          ->check(real_number())
          ->type_name(parameter.range.whole ? "N" : "X");
    }
  }
}

}  // namespace

std::string describe_changes(const Changes& changes) {
  return fmt::format("nodes: {} added, {} removed, {} moved; communities: {} born, {} ended\n", changes.added,
                     changes.removed, changes.moved, changes.born, changes.ended);
}

void Session::add_options(CLI::App& app, OptionRow::Commands command) {
  app.add_flag("--json", json, "One JSON object on standard output");
  app.add_flag("-q,--quiet", quiet, "Only warnings and errors on standard error");
  app.add_option("GRAPH", path, "A graph file, or - for standard input")->type_name("")->group("Options");
  add_settings(app, settings, command);
  add_method_options(app, settings.search);
  if (command == OptionRow::kSweep) return;
  app.get_option("--communities")->excludes("--resolution");
  app.get_option("--move-cost")->needs("--previous");
}

void Session::plan_report(const std::string& report) {
  if (report == "-") throw UsageError("--report needs a file");
  plan.writes(report, {".html", ".htm"});
}

report::Heading Session::heading() const {
  return {std::filesystem::path(path).filename().string(),
          plan.command_line(arguments_),
          {},
          settings.given,
          all_notices()};
}

PartitionOptions Session::how_to_read(const std::string& partition, const Notify& notify) const {
  const std::string& first = !settings.init.empty()       ? settings.init
                             : !settings.previous.empty() ? settings.previous
                                                          : settings.fixed;
  return settings.for_partition(&partition == &first, notify);
}

GraphFile Session::read(bool keeps_attributes) {
  Options& options = settings.search;
  if (path.empty()) throw UsageError("name a graph file, as in 'modcsa-gpu net.mtx' (see --help)");
  if (std::ranges::count(std::array{path, settings.init, settings.previous, settings.fixed}, "-") > 1)
    throw UsageError("only one of the graph, --init, --previous and --fixed can come from standard input");
  if (!settings.column.empty() && settings.init.empty() && settings.previous.empty() &&
      settings.fixed.empty())
    throw UsageError(
        "--column chooses the partition of --init, --previous or --fixed; --source, --destination and "
        "--weight choose "
        "the graph's columns");
  validate(options);
  if (!settings.fixed.empty()) require_general(options.method, "constraints");
  if (!settings.reading.layer.empty()) require_general(options.method, "layers");
  if (settings.reading.graph.negatives > Negatives::kDrop)
    require_general(options.method, "negative weights");
  settings.reading.keep_attributes = keeps_attributes;
  parse_devices(options.device);
  plan.reads(path);
  plan.reads(settings.fixed);
  plan.starts_from(settings.init, how_to_read(settings.init));
  plan.starts_from(settings.previous, how_to_read(settings.previous));
  if (team.rank() == 0) plan.check();
  if (team.size() == 1) return read_alone();
  std::optional<GraphFile> file;
  if (team.rank() == 0) file = read_alone();
  std::string graph = file ? GraphBuilder::pack(file->graph) : "";
  Constraints& constraints = options.constraints;
  const auto transfer = [&](Archive archive) {
    archive(graph, options.init, constraints.fixed, constraints.max_size, constraints.max_communities,
            constraints.min_size);
    archive(options.previous.membership, options.previous.gone, options.previous.first_new_id);
    return archive;
  };
  const std::vector<std::string> received = team.all_gather(file ? transfer(Archive()).bytes() : "");
  if (file) return std::move(*file);
  transfer(Archive(received.front()));
  return {GraphBuilder::unpack(graph), "", ""};
}

GraphFile Session::read_alone() {
  // Notices wait until the file has proved readable, so that an error stands alone.
  std::vector<std::string> held;
  Options& options = settings.search;
  ReadOptions reading = settings.reading;
  reading.graph.notify = [&](const std::string& message) { held.push_back(message); };
  GraphFile file = read_graph(path, reading);
  const auto how = [&](const std::string& partition) { return how_to_read(partition, reading.graph.notify); };
  if (!settings.init.empty()) options.init = load_partition(settings.init, file.graph, how(settings.init));
  if (!settings.previous.empty()) {
    const double move_cost = options.previous.move_cost;
    options.previous = load_previous(settings.previous, file.graph, how(settings.previous));
    options.previous.move_cost = move_cost;
  }
  if (!settings.fixed.empty())
    options.constraints.fixed = load_fixed(settings.fixed, file.graph, how(settings.fixed));
  std::ranges::for_each(held, notices_under(quiet));
  if (!quiet) std::cerr << describe_reading(file) + '\n';
  return file;
}

void Session::watch(const std::function<std::string(const Progress&)>& describe,
                    const std::function<void(Options)>& search) const {
  const bool leader = team.rank() == 0;
  ProgressLine line(leader && !quiet);
  Options watched = settings.search;
  watched.interrupt = &interrupted;
  if (leader && !quiet) watched.progress = [&](const Progress& progress) { line.show(describe(progress)); };
  watched.notify = [&](const std::string& message) {
    const auto paused = line.pause();
    if (team.local_rank() == 0) notices_under(quiet || !leader)(message);
  };
  catch_signals();
  search(std::move(watched));
}

int Session::finish(const std::function<void()>& write) const {
  try {
    if (team.rank() == 0) write();
  } catch (const Error& error) {
    if (signal_number == 0) throw;
    std::cerr << fmt::format("modcsa-gpu: error: {}\n", error.what());
  }
  return signal_number != 0 ? 128 + signal_number : 0;
}

}  // namespace modcsa::cli

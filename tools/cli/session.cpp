#include "session.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "device/select.hpp"
#include "graph/builder.hpp"
#include "methods/table.hpp"
#include "progress_line.hpp"
#include "run/options.hpp"
#include "search_output.hpp"
#include "support/archive.hpp"
#include "support/output.hpp"

namespace modcsa::cli {
namespace {

std::atomic<bool> interrupted = false;
volatile std::sig_atomic_t signal_number = 0;

void catch_signals() {
  struct sigaction action {};
  action.sa_flags = SA_RESTART;
  action.sa_handler = [](int number) {
    signal_number = number;
    interrupted = true;
  };
  abandon_stalled_writes_after(interrupted);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // Under nohup it is ignored, and the search goes on.
  struct sigaction hangup {};
  if (sigaction(SIGHUP, nullptr, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
    sigaction(SIGHUP, &action, nullptr);
}

std::string describe_methods() {
  std::string text = fmt::format("One of these [{}]", name(Options().method));
  for (const MethodRow& row : all_methods()) text += fmt::format("\n  {}: {}", row.name, row.summary);
  return text;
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

void add_communities_option(CLI::App& app, Options& options) {
  app.add_option("--communities", options.communities, "Choose the resolution so that there are this many")
      ->transform(whole_number(1, kMaxNodes))
      ->type_name("K")
      ->group("Quality function")
      ->excludes("--resolution");
}

void Session::add_options(CLI::App& app, const char* help_of_time_limit,
                          const std::function<void()>& add_search, const std::function<void()>& add_output) {
  app.add_option("GRAPH", path, "A graph file, or - for standard input")->type_name("");
  app.option_defaults()->group("Search");
  app.add_option_function<std::string>(
         "--method", [&](const std::string& text) { options.method = parse_method(text); },
         describe_methods())
      ->type_name("NAME");
  app.add_option_function<std::string>(
         "--preset", [&](const std::string& text) { options.preset = parse_preset(text); },
         "fast, default, thorough, paper [default]")
      ->type_name("NAME");
  app.add_option("--seed", options.seed, "The same seed gives the same partition [1]")
      ->transform(whole_number(0, UINT64_MAX))
      ->type_name("N");
  app.add_option_function<double>(
         "--time-limit", [&](double value) { options.time_limit = value; }, help_of_time_limit)
      ->check(real_number())
      ->type_name("SECONDS");
  app.add_option("--init", init_, "A starting partition; the result is never worse")->type_name("FILE");
  add_column_option(app, column_);
  add_label_order_option(app, label_order_);
  add_search();
  app.option_defaults()->group("Hardware");
  app.add_option("--device", options.device, "auto, cpu, or GPU indices such as 0 or 0,1 [auto]")
      ->type_name("WHICH");
  app.add_flag("--require-gpu", options.require_gpu, "Fail, and do not go on on the CPU");
  app.add_option("--threads", options.threads, "CPU threads [all that this process may use]")
      ->transform(whole_number(1, 1024))
      ->type_name("N");
  app.option_defaults()->group("Output");
  add_output();
  app.add_flag("--json", json, "One JSON object on standard output");
  app.add_flag("-q,--quiet", quiet, "Only warnings and errors on standard error");
  add_quality_options(app, options.quality);
  add_read_options(app, reading_);
  constraints_.add_to(app);
  add_method_options(app, options);
}

void Session::add_previous_options(CLI::App& app) {
  app.option_defaults()->group("A graph that changes");
  app.add_option("--previous", previous_, "The result on an earlier version of the graph, whose ids last")
      ->type_name("FILE");
  app.add_option("--move-cost", options.previous.move_cost,
                 "The loss if all old nodes change their ids; 0 inherits only the ids [0.01]")
      ->check(real_number())
      ->type_name("C")
      ->needs("--previous");
}

void Session::plan_report(const std::string& report) {
  if (report == "-") throw UsageError("--report needs a file");
  plan.writes(report, {".html", ".htm"});
}

report::Heading Session::heading() const {
  return {std::filesystem::path(path).filename().string(), plan.command_line(arguments_)};
}

std::string Session::column_of(const std::string& partition) const {
  const std::string& first = !init_.empty() ? init_ : !previous_.empty() ? previous_ : constraints_.path;
  return &partition == &first ? column_ : "";
}

GraphFile Session::read(bool keeps_attributes) {
  if (path.empty()) throw UsageError("name a graph file, as in 'modcsa-gpu net.mtx' (see --help)");
  if (std::ranges::count(std::array{path, init_, previous_, constraints_.path}, "-") > 1)
    throw UsageError("only one of the graph, --init, --previous and --fixed can come from standard input");
  if (!column_.empty() && init_.empty() && previous_.empty() && constraints_.path.empty())
    throw UsageError(
        "--column chooses the partition of --init, --previous or --fixed; --source, --destination and "
        "--weight choose "
        "the graph's columns");
  validate(options);
  if (constraints_.any()) require_general(options.method, "constraints");
  if (!reading_.layer.empty()) require_general(options.method, "layers");
  if (reading_.graph.negatives > Negatives::kDrop) require_general(options.method, "negative weights");
  reading_.keep_attributes = keeps_attributes;
  parse_devices(options.device);
  plan.reads(path);
  plan.reads(constraints_.path);
  plan.starts_from(init_, column_of(init_));
  plan.starts_from(previous_, column_of(previous_));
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
  std::vector<std::string> notices;
  ReadOptions reading = reading_;
  reading.graph.threads = options.threads;
  reading.graph.notify = [&](const std::string& message) { notices.push_back(message); };
  GraphFile file = read_graph(path, reading);
  const auto how = [&](const std::string& partition) {
    return PartitionOptions{column_of(partition), true, reading.graph.notify, label_order_};
  };
  if (!init_.empty()) options.init = load_partition(init_, file.graph, how(init_));
  if (!previous_.empty()) {
    const double move_cost = options.previous.move_cost;
    options.previous = load_previous(previous_, file.graph, how(previous_));
    options.previous.move_cost = move_cost;
  }
  options.constraints = constraints_.read(file.graph, how(constraints_.path));
  if (quiet) return file;
  for (const std::string& notice : notices) print_notice(notice);
  std::cerr << describe_reading(file) + '\n';
  return file;
}

void Session::watch(const std::function<std::string(const Progress&)>& describe,
                    const std::function<void(Options)>& search) const {
  const bool leader = team.rank() == 0;
  ProgressLine line(leader && !quiet);
  Options watched = options;
  watched.interrupt = &interrupted;
  if (leader && !quiet) watched.progress = [&](const Progress& progress) { line.show(describe(progress)); };
  watched.notify = [&](const std::string& message) {
    const auto paused = line.pause();
    if (team.local_rank() == 0 && (message.starts_with("warning") || (leader && !quiet)))
      print_notice(message);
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

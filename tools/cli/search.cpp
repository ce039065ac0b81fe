// The main command: read, search, write.
#include <fmt/format.h>
#include <unistd.h>

#include <csignal>

#include "device/select.hpp"
#include "graph/builder.hpp"
#include "methods/table.hpp"
#include "run/find.hpp"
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
}

/// Rewrites one line of a terminal, ten times a second at most.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(const Progress& progress) {
    if (progress.seconds < last_ + 0.1) return;
    last_ = progress.seconds;
    std::cerr << fmt::format("\r{:.1f} s  best {:.6f}  generation {}\x1b[K", progress.seconds,
                             progress.quality, progress.generation);
  }
  void clear() const {
    if (last_ > 0) std::cerr << "\r\x1b[K";
  }

 private:
  double last_ = 0;
};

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

class Search {
 public:
  Search(Team& team, std::string command_line) : team_(team), command_line_(std::move(command_line)) {}

  void add_options(CLI::App& app) {
    app.add_option("GRAPH", path_, "A graph file, or - for standard input")->type_name("");
    app.option_defaults()->group("Search");
    app.add_option_function<std::string>(
           "--method", [&](const std::string& text) { options_.method = parse_method(text); },
           describe_methods())
        ->type_name("NAME");
    app.add_option_function<std::string>(
           "--preset", [&](const std::string& text) { options_.preset = parse_preset(text); },
           "fast, default, thorough, paper [default]")
        ->type_name("NAME");
    app.add_option("--seed", options_.seed, "The same seed gives the same partition [1]")
        ->transform(whole_number(0, UINT64_MAX))
        ->type_name("N");
    app.add_option_function<double>(
           "--time-limit", [&](double value) { options_.time_limit = value; },
           "Keep searching until then [ends by itself]")
        ->check(real_number())
        ->type_name("SECONDS");
    app.add_option_function<double>(
           "--target", [&](double value) { options_.target = value; },
           "Stop once the quality is at least this")
        ->check(real_number())
        ->type_name("Q");
    app.add_option("--runs", options_.runs, "Independent runs, of which the best is kept [1]")
        ->transform(whole_number(1, 1'000'000))
        ->type_name("N");
    app.add_option("--init", init_, "A starting partition; the result is never worse")->type_name("FILE");
    app.add_option("--checkpoint", options_.checkpoint,
                   "Save the search as it goes; resume if the file exists")
        ->type_name("FILE");
    app.option_defaults()->group("Hardware");
    app.add_option("--device", options_.device, "auto, cpu, or GPU indices such as 0 or 0,1 [auto]")
        ->type_name("WHICH");
    app.add_flag("--require-gpu", options_.require_gpu, "Fail, and do not go on on the CPU");
    app.add_option("--threads", options_.threads, "[all that this process may use]")
        ->transform(whole_number(1, 1024))
        ->type_name("N");
    app.option_defaults()->group("Output");
    app.add_option("-o,--output", output_.partition,
                   "The partition: .tsv, .csv, .json, .labels, .clu, .graphml [standard output]")
        ->type_name("FILE");
    app.add_flag("--json", output_.json, "One JSON object on standard output");
    app.add_flag("--confidence", options_.confidence, "Add how firmly each node belongs to its community");
    app.add_option("--alternatives", options_.alternatives, "Add the N best distinct partitions")
        ->transform(whole_number(1, 1000))
        ->type_name("N");
    app.add_option("--report", output_.report, "A web page of the result, which works offline")
        ->type_name("FILE.html");
    app.add_option("--trace", output_.trace, "The best quality against time")->type_name("FILE.csv");
    app.add_flag("-q,--quiet", output_.quiet, "Only warnings and errors on standard error");
    add_quality_options(app, options_.quality);
    add_read_options(app, reading_);
    constraints_.add_to(app);
    add_method_options(app, options_);
  }

  int run() {
    check_before_reading();
    const bool leader = team_.rank() == 0;
    const auto start = Clock::now();
    const GraphFile file = read_and_share();
    const double read_seconds = seconds_since(start);

    Options options = options_;
    options.confidence = options.confidence || !output_.report.empty();
    options.interrupt = &interrupted;
    const Result result = [&] {
      ProgressLine line;
      if (leader && !output_.quiet && isatty(STDERR_FILENO) != 0)
        options.progress = [&](const Progress& progress) { line.show(progress); };
      options.notify = [&](const std::string& message) {
        line.clear();
        if (team_.local_rank() == 0 && (message.starts_with("warning") || (leader && !output_.quiet)))
          print_notice(message);
      };
      catch_signals();
      return find_communities(file.graph, options, team_);
    }();
    try {
      if (leader) write_outputs({file, options_, result, team_, read_seconds, path_, command_line_}, output_);
    } catch (const Error& error) {
      if (signal_number == 0) throw;
      std::cerr << fmt::format("modcsa-gpu: error: {}\n", error.what());
    }
    return signal_number != 0 ? 128 + signal_number : 0;
  }

 private:
  void check_before_reading() {
    if (path_.empty()) throw UsageError("name a graph file, as in 'modcsa-gpu net.mtx' (see --help)");
    if (std::ranges::count(std::array{path_, init_, constraints_.path}, "-") > 1)
      throw UsageError("only one of the graph, --init and --fixed can come from standard input");
    validate(options_);
    if (constraints_.any()) require_general(options_.method, "constraints");
    if (!reading_.layer.empty()) require_general(options_.method, "layers");
    if (reading_.graph.negatives > Negatives::kDrop) require_general(options_.method, "negative weights");
    parse_devices(options_.device);
    if (output_.partition == "-") output_.partition.clear();
    if (output_.trace == "-" || output_.report == "-") throw UsageError("--trace and --report need files");
    if (team_.rank() > 0) return;
    std::vector<std::string> outputs{output_.partition, output_.trace, output_.report, options_.checkpoint,
                                     options_.alternatives > 0 ? output_.alternatives() : ""};
    if (output_.partition.empty() || output_.json) outputs.emplace_back("-");
    check_outputs(outputs, path_ == "-" ? "/dev/stdin" : path_);
    if (!constraints_.path.empty() && constraints_.path != "-") check_outputs(outputs, constraints_.path);
  }

  GraphFile read() {
    // Notices wait until the file has proved readable, so that an error stands alone.
    std::vector<std::string> notices;
    ReadOptions reading = reading_;
    reading.graph.threads = options_.threads;
    reading.graph.notify = [&](const std::string& message) { notices.push_back(message); };
    GraphFile file = read_graph(path_, reading);
    if (!init_.empty()) options_.init = read_partition(init_, file.graph);
    options_.constraints = constraints_.read(file.graph);
    if (output_.quiet) return file;
    for (const std::string& notice : notices) print_notice(notice);
    std::cerr << describe_reading(file) + '\n';
    return file;
  }

  GraphFile read_and_share() {
    if (team_.size() == 1) return read();
    std::optional<GraphFile> file;
    if (team_.rank() == 0) file = read();
    std::string graph = file ? GraphBuilder::pack(file->graph) : "";
    Constraints& constraints = options_.constraints;
    const auto transfer = [&](Archive archive) {
      archive(graph, options_.init, constraints.fixed, constraints.max_size, constraints.max_communities);
      return archive;
    };
    const std::vector<std::string> received = team_.all_gather(file ? transfer(Archive()).bytes() : "");
    if (file) return std::move(*file);
    transfer(Archive(received.front()));
    return {GraphBuilder::unpack(graph), "", ""};
  }

  Team& team_;
  std::string command_line_;
  std::string path_;
  std::string init_;
  Options options_;
  ReadOptions reading_;
  ConstraintOptions constraints_;
  OutputOptions output_;
};

}  // namespace

Command add_search(CLI::App& app, Team& team, std::string command_line) {
  const auto search = std::make_shared<Search>(team, std::move(command_line));
  search->add_options(app);
  return [search] { return search->run(); };
}

}  // namespace modcsa::cli

// The main command: read, search, write.
#include <fmt/format.h>

#include "find_communities.hpp"
#include "search_output.hpp"
#include "session.hpp"

namespace modcsa::cli {
namespace {

class Search {
 public:
  Search(Team& team, Arguments arguments) : session_(team, std::move(arguments)) {}

  void add_options(CLI::App& app) {
    session_.add_options(
        app, "Keep searching until then [ends by itself]", [&] { add_search_options(app); },
        [&] { add_output_options(app); });
    add_communities_option(app, options_);
    session_.add_previous_options(app);
  }

  int run() {
    output_.plan(session_);
    const auto start = Clock::now();
    const GraphFile file = session_.read(output_.format == io::PartitionFormat::kGraphml);
    const double read_seconds = seconds_since(start);
    Result result;
    session_.watch(
        [&](const Progress& now) {
          if (now.source == "significance")
            return fmt::format("{} of {} rewired graphs", now.generation, options_.significance);
          return fmt::format("best {:.6f}  generation {}", now.quality, now.generation);
        },
        [&](Options options) {
          options.confidence = options.confidence || !output_.report.empty();
          result = find_communities(file.graph, options, session_.team);
        });
    return session_.finish([&] { write_outputs({session_, file, result, read_seconds}, output_); });
  }

 private:
  void add_search_options(CLI::App& app) {
    app.add_option_function<double>(
           "--target", [&](double value) { options_.target = value; },
           "Stop once the quality is at least this")
        ->check(real_number())
        ->type_name("Q");
    app.add_option("--runs", options_.runs, "Independent runs, of which the best is kept [1]")
        ->transform(whole_number(1, 1'000'000))
        ->type_name("N");
    app.add_option("--checkpoint", options_.checkpoint,
                   "Save the search as it goes; resume if the file exists")
        ->type_name("FILE");
  }

  void add_output_options(CLI::App& app) {
    app.add_option("-o,--output", output_.partition,
                   "The partition: .tsv, .csv, .json, .labels, .clu, .graphml [standard output]")
        ->type_name("FILE");
    app.add_flag("--confidence", options_.confidence, "Add how firmly each node belongs to its community");
    app.add_option("--alternatives", options_.alternatives, "Add the N best distinct partitions")
        ->transform(whole_number(1, 1000))
        ->type_name("N");
    app.add_flag("--roles", options_.roles,
                 "Add each node's z-score within its community, and its participation in others");
    app.add_option("--significance", options_.significance,
                   "Compare with N rewired graphs that have the same degrees")
        ->transform(whole_number(1, 1'000'000))
        ->type_name("N");
    app.add_option("--report", output_.report, "A web page of the result, which works offline")
        ->type_name("FILE.html");
    app.add_option("--trace", output_.trace, "The best quality against time")->type_name("FILE.csv");
  }

  Session session_;
  Options& options_ = session_.options;
  OutputOptions output_;
};

}  // namespace

Command add_search(CLI::App& app, Team& team, Arguments arguments) {
  const auto search = std::make_shared<Search>(team, std::move(arguments));
  search->add_options(app);
  return [search] { return search->run(); };
}

}  // namespace modcsa::cli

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
    app.option_defaults()->group("Output");
    app.add_option("-o,--output", output_.partition,
                   "The partition: .tsv, .csv, .json, .labels, .clu, .graphml [standard output]")
        ->type_name("FILE");
    app.add_option("--report", output_.report, "A web page of the result, which works offline")
        ->type_name("FILE.html");
    app.add_option("--trace", output_.trace, "The best quality against time")->type_name("FILE.csv");
    session_.add_options(app, OptionRow::kSearch);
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
          if (now.source == "stability")
            return fmt::format("{} of {} samples of the nodes", now.generation, options_.stability);
          return fmt::format("best {:.6f}  generation {}", now.quality, now.generation);
        },
        [&](Options options) {
          options.confidence = options.confidence || !output_.report.empty();
          result = find_communities(file.graph, options, session_.team);
        });
    return session_.finish([&] { write_outputs({session_, file, result, read_seconds}, output_); });
  }

 private:
  Session session_;
  Options& options_ = session_.settings.search;
  OutputOptions output_;
};

}  // namespace

Command add_search(CLI::App& app, Team& team, Arguments arguments) {
  const auto search = std::make_shared<Search>(team, std::move(arguments));
  search->add_options(app);
  return [search] { return search->run(); };
}

}  // namespace modcsa::cli

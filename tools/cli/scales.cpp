// The commands sweep and hierarchy.
#include "modcsa/scales.hpp"

#include <fmt/format.h>

#include "io/partition/partition_file.hpp"
#include "report/prose.hpp"
#include "report/report.hpp"
#include "search/options.hpp"
#include "session.hpp"
#include "support/output.hpp"
#include "support/stop.hpp"

namespace modcsa::cli {
namespace {

void require_table(const std::string& path) {
  if (io::partition_format(path) != io::PartitionFormat::kTable)
    throw UsageError(
        fmt::format("{} would hold one partition; name a .tsv or .csv file, or pass --json", path));
}

/// Writes the table and the report, and calls `print` for standard output. If the table's file cannot be
/// written, it goes there too before the error.
void write_all(const std::string& table, const std::function<std::string()>& make_table,
               const std::string& report, const std::function<std::string()>& make_report,
               const std::function<void()>& print) {
  OutputWriter writer;
  const bool rescue = !writer.write(table, make_table) && table != "-";
  writer.write(report, make_report);
  if (rescue) print_table(make_table());
  print();
  writer.finish(rescue ? "; the table is on standard output instead" : "");
}

Json head_of_json(const Session& session, const GraphFile& file, Stopped stopped, double seconds) {
  return {{"graph", describe(file)},
          {"method", name(session.settings.search.method)},
          {"preset", name(session.settings.search.preset)},
          {"seed", session.settings.search.seed},
          {"objective", name(session.settings.search.quality.objective)},
          {"stopped", name(stopped)},
          {"seconds", seconds}};
}

std::span<const Plateau> widest(const std::vector<Plateau>& plateaus) {
  return std::span(plateaus).first(std::min<std::size_t>(plateaus.size(), 5));
}

struct SweepCommand {
  Session session;
  std::string output{};
  std::string report{};

  void add_options(CLI::App& app) {
    app.option_defaults()->group("Output");
    app.add_option("-o,--output", output, "One column for each partition: .tsv, .csv")->type_name("FILE");
    app.add_option("--report", report, "A web page of the sweep, which works offline")
        ->type_name("FILE.html");
    session.add_options(app, OptionRow::kSweep);
    app.get_option("--time-limit")->description("End by then, with what there is [ends by itself]");
  }

  int run() {
    require_table(output);
    if (output == "-" && session.json) throw UsageError("-o beside --json needs a file");
    session.plan.writes(output);
    session.plan.writes("-");
    session.plan_report(report);
    const GraphFile file = session.read();
    Sweep found;
    const auto start = Clock::now();
    session.watch(
        [](const Progress& now) {
          return fmt::format("{} resolutions  at most {:.1e} left to gain", now.generation, now.quality);
        },
        [&](const Options& options) {
          std::string last;
          SweepRange range = session.settings.range;
          range.report = [&](const std::vector<Plateau>& plateaus) {
            std::vector<std::uint32_t> counts;
            for (const Plateau& plateau : widest(plateaus)) counts.push_back(plateau.communities);
            const std::string now =
                fmt::format("so far the widest plateaus have {} communities", fmt::join(counts, ", "));
            // Only a sweep that keeps its user waiting says how far it has come.
            if (seconds_since(start) > 1 && !session.quiet && !counts.empty() &&
                now != std::exchange(last, now))
              options.notify(now);
          };
          found = sweep(file.graph, options, range);
        });
    return session.finish([&] { write(file, found); });
  }

  void write(const GraphFile& file, const Sweep& found) const {
    std::vector<std::string> titles;
    std::vector<const Membership*> columns;
    Json json = head_of_json(session, file, found.stopped, found.seconds);
    json.update({{"tolerance", found.tolerance},
                 {"searches", found.searches},
                 {"recommended", found.recommended ? Json(*found.recommended) : Json()}});
    std::string ranges = "column\tfrom\tto\tcommunities\tintercept\tslope\tnats_saved\n";
    for (const SweptPartition& part : found.partitions) {
      titles.push_back(fmt::format("partition_{}", titles.size()));
      columns.push_back(&part.membership);
      ranges += fmt::format("{}\t{:.6g}\t{:.6g}\t{}\t{:.6f}\t{:.6f}\t{:.1f}\n", titles.back(), part.from,
                            part.to, part.communities, part.intercept, part.slope, part.nats_saved);
      Json& entry = json["partitions"].emplace_back(Json{{"from", part.from},
                                                         {"to", part.to},
                                                         {"communities", part.communities},
                                                         {"intercept", part.intercept},
                                                         {"slope", part.slope},
                                                         {"nats_saved", part.nats_saved}});
      if (session.json && output.empty()) entry["membership"] = part.membership;
    }
    json["plateaus"] = Json::array();
    for (const auto [from, to, communities, partition] : found.plateaus)
      json["plateaus"].push_back(
          {{"from", from}, {"to", to}, {"communities", communities}, {"partition", partition}});
    if (session.json && output.empty()) io::add_nodes(file.graph, json);
    write_all(
        output, [&] { return io::format_partition_table(output, file.graph, titles, columns, {}); }, report,
        [&] { return report::render(found, session.settings.search, session.heading()); },
        [&] {
          if (output != "-") session.json ? print_json(json) : write_file("-", ranges);
        });
    if (session.quiet) return;
    std::cerr << fmt::format("{} partitions from {} searches: {} after {:.3f} s\n", found.partitions.size(),
                             found.searches, name(found.stopped), found.seconds);
    if (found.recommended) std::cerr << report::recommendation_of(found) << '\n';
    if (!found.plateaus.empty()) std::cerr << "The widest plateaus:\n";
    for (const auto [from, to, communities, partition] : widest(found.plateaus))
      std::cerr << fmt::format("  {:>4} communities from {:.3g} to {:.3g}: {}\n", communities, from, to,
                               titles[partition]);
  }
};

struct HierarchyCommand {
  Session session;
  std::string output{};
  std::string report{};

  void add_options(CLI::App& app) {
    app.option_defaults()->group("Output");
    app.add_option("-o,--output", output, "The table: .tsv, .csv [standard output]")->type_name("FILE");
    app.add_option("--report", report, "A web page of the levels, which works offline")
        ->type_name("FILE.html");
    session.add_options(app, OptionRow::kHierarchy);
    app.get_option("--time-limit")->description("Half of it goes to level 0 [ends by itself]");
    app.get_option("--split-above")->required();
  }

  int run() {
    require_table(output);
    if (output == "-") output.clear();
    session.plan.writes_partition(output, {"level", "parent", "is_final", "unfinished", "status"});
    session.plan.writes(output.empty() || session.json ? "-" : "");
    session.plan_report(report);
    const GraphFile file = session.read();
    Hierarchy found;
    session.watch(
        [](const Progress& now) {
          return now.source == "level" ? fmt::format("level {}  {} clusters", now.generation, now.evaluations)
                                       : fmt::format("level 0  best {:.6f}", now.quality);
        },
        [&](const Options& options) {
          found = hierarchy(file.graph, session.settings.split_above, options);
        });
    return session.finish([&] { write(file, found); });
  }

  [[nodiscard]] Json as_json(const GraphFile& file, const Hierarchy& found) const {
    Json json = head_of_json(session, file, found.stopped, found.seconds);
    json.update({{"modularity", found.modularity}, {"levels", found.clusters.back().level + 1}});
    if (found.changes) json.update({{"changes", describe(*found.changes)}, {"ended", Json::array()}});
    for (const std::uint32_t id : found.ended) json["ended"].push_back(found.ids(id));
    if (output.empty()) io::add_nodes(file.graph, json);
    Json clusters = Json::array();
    for (const Cluster& cluster : found.clusters) {
      Json entry{{"cluster", found.ids(cluster.id)},
                 {"level", cluster.level},
                 {"parent", cluster.parent ? Json(found.ids(found.clusters[*cluster.parent].id)) : Json()},
                 {"is_final", cluster.is_final},
                 {"unfinished", cluster.unfinished},
                 {"size", cluster.nodes.size()}};
      if (found.changes) entry["status"] = cluster.status;
      if (output.empty()) entry["members"] = cluster.nodes;
      clusters.push_back(std::move(entry));
    }
    json["clusters"] = std::move(clusters);
    return json;
  }

  void write(const GraphFile& file, const Hierarchy& found) const {
    write_all(
        output.empty() && !session.json ? "-" : output,
        [&] { return io::format_hierarchy(output, file.graph, found); }, report,
        [&] { return report::render(file.graph, found, session.settings.search, session.heading()); },
        [&] {
          if (session.json) print_json(as_json(file, found));
        });
    const std::uint32_t levels = found.clusters.back().level + 1;
    const auto unfinished = std::ranges::count(found.clusters, true, &Cluster::unfinished);
    if (session.quiet) return;
    if (found.changes) std::cerr << describe_changes(*found.changes);
    std::cerr << fmt::format(
        "modularity {:.6f} at level 0; {} clusters on {} level{}, {} final{}: {} after {:.3f} s\n",
        found.modularity, found.clusters.size(), levels, levels == 1 ? "" : "s",
        std::ranges::count(found.clusters, true, &Cluster::is_final),
        unfinished > 0 ? fmt::format(", {} of them unfinished", unfinished) : "", name(found.stopped),
        found.seconds);
  }
};

/// They run on the first rank alone.
template <class Own>
Command add_command(CLI::App& app, Arguments arguments) {
  const auto command = std::make_shared<Own>(Own{Session(Team::alone(), std::move(arguments))});
  command->add_options(app);
  return [command] { return command->run(); };
}

}  // namespace

Command add_sweep(CLI::App& app, Arguments arguments) {
  return add_command<SweepCommand>(app, std::move(arguments));
}

Command add_hierarchy(CLI::App& app, Arguments arguments) {
  return add_command<HierarchyCommand>(app, std::move(arguments));
}

}  // namespace modcsa::cli

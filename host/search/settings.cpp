#include "search/settings.hpp"

#include <fmt/format.h>

#include "methods/all_methods.hpp"
#include "search/options.hpp"
#include "support/strings.hpp"

namespace modcsa {
namespace {

using Value = OptionRow::Value;

/// Where a value goes.
// clang-format off
#define MODCSA_AT(place) ([](Settings& settings) -> auto& { return settings.place; })
// clang-format on

/// Settings::set adds the option's name.
struct BadValue {
  std::string wanted;
};

double real_of(std::string_view text) {
  text = trim(text);
  if (const auto value = to_double(text.substr(text.starts_with('+') ? 1 : 0))) return *value;
  throw BadValue{"a number"};
}

template <class At>
Value flag(At at, OptionRow::Kind kind = OptionRow::kFlag) {
  const auto set = [=](Settings& settings, std::string_view text) {
    const auto among = [word = lower(text)](std::initializer_list<std::string_view> words) {
      return std::ranges::count(words, word) > 0;
    };
    if (!among({"yes", "true", "on", "1", "no", "false", "off", "0"})) throw BadValue{"yes or no"};
    at(settings) = among({"yes", "true", "on", "1"});
  };
  return {kind, kind == OptionRow::kFlag ? "" : "yes|no", set};
}

template <class At>
Value count(At at, std::uint64_t lowest, std::uint64_t highest, const char* name = "N") {
  return {OptionRow::kCount, name, [=](Settings& settings, std::string_view text) {
            const auto value = to_count(text);
            if (!value || *value < lowest || *value > highest)
              throw BadValue{fmt::format("a whole number from {} to {}", lowest, highest)};
            at(settings) = *value;
          }};
}

template <class At>
Value real(At at, const char* name) {
  return {OptionRow::kReal, name,
          [=](Settings& settings, std::string_view text) { at(settings) = real_of(text); }};
}

template <class At>
Value text(At at, const char* name, std::vector<std::string_view> words = {},
           OptionRow::Kind kind = OptionRow::kText) {
  return {kind, name, [=](Settings& settings, std::string_view given) { at(settings) = given; },
          std::move(words)};
}

/// Of an enumeration whose values have these names, in order.
template <class At>
Value choice(At at, std::span<const std::string_view> names, const char* noun) {
  const std::vector words(names.begin(), names.end());
  const auto set = [=](Settings& settings, std::string_view given) {
    auto& place = at(settings);
    place = static_cast<std::remove_reference_t<decltype(place)>>(index_of_name(given, words, noun));
  };
  return {OptionRow::kText, "NAME", set, words};
}

Value resolution() {
  const auto set = [](Settings& settings, std::string_view given) {
    settings.search.auto_resolution = given == "auto";
    if (given != "auto") settings.search.quality.resolution = real_of(given);
  };
  return {OptionRow::kReal, "R|auto", set, {"auto"}};
}

std::string describe_methods() {
  std::string described = "One of these";
  for (const MethodRow& row : all_methods()) described += fmt::format("\n  {}: {}", row.name, row.summary);
  return described;
}

std::vector<OptionRow> make_option_rows() {
  using enum OptionRow::Commands;
  using enum OptionRow::Kind;
  constexpr unsigned kOne = kSearch | kHierarchy;  // They give one answer.
  constexpr unsigned kSearches = kOne | kSweep;
  constexpr unsigned kGraphs = kSearches | kEvaluate | kBenchmark;
  constexpr std::string_view kReading = "Reading the graph";
  constexpr std::string_view kKinds = "Signed, two-mode and layered networks";
  const Value method{kText, "NAME", [](Settings& settings, std::string_view given) {
                       settings.search.method = parse_method(given);
                     }};
  // clang-format off
  return {
    {"Search", "method", kSearches, method, describe_methods(), "csa"},
    {"Search", "preset", kSearches | kBenchmark, choice(MODCSA_AT(search.preset), kPresets, "a preset"), "fast, default, thorough, paper", "default"},
    {"Search", "seed", kSearches, count(MODCSA_AT(search.seed), 0, UINT64_MAX), "The same seed gives the same partition", "1"},
    {"Search", "time-limit", kSearches | kBenchmark, real(MODCSA_AT(search.time_limit), "SECONDS"), "Keep searching until then", "ends by itself"},
    {"Search", "target", kSearch, real(MODCSA_AT(search.target), "Q"), "Stop once the quality is at least this"},
    {"Search", "runs", kSearch, count(MODCSA_AT(search.runs), 1, 1'000'000), "Independent runs, of which the best is kept", "1"},
    {"Search", "checkpoint", kSearch, text(MODCSA_AT(search.checkpoint), "FILE", {}, kPath), "Save the search as it goes; resume if the file exists"},
    {"Search", "init", kSearches, text(MODCSA_AT(init), "FILE", {}, kPartition), "A starting partition; the result is never worse"},
    {"Search", "column", kSearches | kEvaluate, text(MODCSA_AT(column), "NAME"), "The partition in a table of several, or a hierarchy's level"},
    {"Search", "label-order", kSearches | kEvaluate | kCompare, text(MODCSA_AT(label_order), "rows|ids", {"rows", "ids"}), "Labels without names follow the nodes' first appearance, or their numbers", "by fit"},
    {"Search", "from", kSweep, real(MODCSA_AT(range.from), "R"), "The lowest resolution", "0.1"},
    {"Search", "to", kSweep, real(MODCSA_AT(range.to), "R"), "The highest", "10"},
    {"Search", "tolerance", kSweep, real(MODCSA_AT(range.tolerance), "Q"), "Go on until no crossing can gain more", "3e-5, within the work of several runs"},
    {"Search", "split-above", kHierarchy, count(MODCSA_AT(split_above), 1, kMaxNodes), "Communities of more nodes are split again"},

    {"Quality function", "resolution", kOne | kEvaluate | kBenchmark, resolution(), "Higher gives smaller communities", "1"},
    {"Quality function", "objective", kGraphs, choice(MODCSA_AT(search.quality.objective), objective_names(), "an objective"), "modularity, or cpm for the constant Potts model", "modularity"},
    {"Quality function", "communities", kOne, count(MODCSA_AT(search.communities), 1, kMaxNodes, "K"), "Choose the resolution so that there are this many"},

    {"Hardware", "device", kSearches | kBenchmark, text(MODCSA_AT(search.device), "WHICH", {"cpu"}), "auto, cpu, or GPU indices such as 0 or 0,1", "auto"},
    {"Hardware", "require-gpu", kSearches, flag(MODCSA_AT(search.require_gpu)), "Fail, and do not go on on the CPU"},
    {"Hardware", "threads", kSearches | kBenchmark, count(MODCSA_AT(search.threads), 1, 1024), "CPU threads", "all that this process may use"},

    {"Trust", "confidence", kSearch, flag(MODCSA_AT(search.confidence)), "Add how firmly each node belongs to its community"},
    {"Trust", "stability", kSearch, count(MODCSA_AT(search.stability), 0, 1000), "Add how well each community lasts in N graphs that lack a fifth of the nodes"},
    {"Trust", "significance", kSearch, count(MODCSA_AT(search.significance), 0, 1'000'000), "Compare with N rewired graphs that have the same degrees"},
    {"Trust", "alternatives", kSearch, count(MODCSA_AT(search.alternatives), 0, 1000), "Add the N best distinct partitions"},
    {"Trust", "roles", kSearch | kEvaluate, flag(MODCSA_AT(search.roles)), "Add each node's z-score within its community, and its participation in others"},

    {kReading, "directed", kGraphs, flag(MODCSA_AT(reading.graph.directed)), "Keep the direction of arcs"},
    {kReading, "unweighted", kGraphs, flag(MODCSA_AT(reading.graph.unweighted)), "Ignore the weights"},
    {kReading, "repeats", kGraphs, choice(MODCSA_AT(reading.graph.repeats), kRepeats, "a rule for repeats"), "A repeated pair without weights counts: once, sum", "once"},
    {kReading, "loops", kGraphs, choice(MODCSA_AT(reading.graph.loops), kLoops, "a rule for loops"), "Loops, such as a matrix's diagonal: keep, drop", "by content"},
    {kReading, "largest-component", kGraphs, flag(MODCSA_AT(reading.graph.largest_component)), "Keep only the largest connected component"},
    {kReading, "format", kGraphs, text(MODCSA_AT(reading.format), "NAME", {"edges", "matrix", "two-mode", "adjlist"}), "edges, matrix, two-mode, adjlist, or a file's own format", "by content"},
    {kReading, "source", kGraphs, text(MODCSA_AT(reading.source), "COLUMN"), "Column of an edge's first node, by name or number"},
    {kReading, "destination", kGraphs, text(MODCSA_AT(reading.destination), "COLUMN"), "Column of its second node"},
    {kReading, "weight", kGraphs, text(MODCSA_AT(reading.weight), "COLUMN", {"none"}), "Column or attribute of the weights, or none"},
    {kReading, "header", kGraphs, flag(MODCSA_AT(reading.header), kYesOrNo), "Whether a table's first row is a header", "by content"},
    {kReading, "separator", kGraphs, text(MODCSA_AT(reading.separator), "CHAR", {"tab", "blank"}), "Between a table's fields: a character, tab, blank", "by content"},
    {kReading, "decimal", kGraphs, text(MODCSA_AT(reading.decimal), "point|comma", {"point", "comma"}), "The decimal mark; the other one groups thousands", "by content"},
    {kReading, "split", kGraphs, text(MODCSA_AT(reading.split), "CHAR", {"none"}), "Between several targets in one cell, or none"},
    {kReading, "member", kGraphs, text(MODCSA_AT(reading.member), "NAME", {"all"}), "The file in an archive, or the sheet, array, graph or relation in a file"},
    {kReading, "encoding", kGraphs | kCompare, text(MODCSA_AT(reading.encoding), "NAME", {"windows-1252"}), "Of text without a byte order mark", "UTF-8"},

    {kKinds, "negatives", kGraphs, choice(MODCSA_AT(reading.graph.negatives), kNegatives, "a rule for negative weights"), "Negative weights: refuse, drop, signed, asymmetric", "refuse"},
    {kKinds, "bipartite", kGraphs, flag(MODCSA_AT(reading.graph.bipartite)), "First ends, or rows, are of one mode, and the others of another"},
    {kKinds, "layer", kGraphs, text(MODCSA_AT(reading.layer), "COLUMN"), "Column or attribute of each edge's layer"},
    {kKinds, "coupling", kGraphs, real(MODCSA_AT(reading.graph.coupling), "W"), "A node has a copy in each layer, and links of this weight join them"},
    {kKinds, "ordered", kGraphs, flag(MODCSA_AT(reading.graph.ordered)), "Link only the copies in consecutive layers"},

    {"Constraints", "fixed", kSearches | kEvaluate, text(MODCSA_AT(fixed), "FILE", {}, kPartition), "A partition of some nodes, which stay together and apart as it says"},
    {"Constraints", "min-size", kSearches | kEvaluate, count(MODCSA_AT(search.constraints.min_size), 1, kMaxNodes), "The fewest nodes in a community"},
    {"Constraints", "max-size", kSearches | kEvaluate, count(MODCSA_AT(search.constraints.max_size), 1, kMaxNodes), "The most nodes in a community"},
    {"Constraints", "max-communities", kSearches | kEvaluate, count(MODCSA_AT(search.constraints.max_communities), 1, kMaxNodes, "K"), "The most communities"},

    {"A graph that changes", "previous", kOne, text(MODCSA_AT(previous), "FILE", {}, kPartition), "The result on an earlier version of the graph, whose ids last"},
    {"A graph that changes", "move-cost", kOne, real(MODCSA_AT(search.previous.move_cost), "C"), "The loss if all old nodes change their ids; 0 inherits only the ids", "0.01"},
  };
  // clang-format on
}

#undef MODCSA_AT

/// Takes the word after an option off the rest of a message, if it is a value. Empty otherwise.
std::string take_value(const OptionRow& row, std::string_view& rest, Language language) {
  const bool python = language == Language::kPython;
  if (row.value.kind == OptionRow::kFlag) return python ? "True" : "TRUE";
  const bool quoted = rest.starts_with(" '");
  if (!rest.starts_with(' ') || (quoted && rest.find('\'', 2) == std::string::npos)) return "";
  const std::size_t end = quoted ? rest.find('\'', 2) : std::min(rest.find_first_of(" ,;)", 1), rest.size());
  const std::string_view word = rest.substr(0, end).substr(quoted ? 2 : 1);
  std::string value;
  if (to_count(word) && !quoted) value = word;
  if (quoted || std::ranges::count(row.value.words, word) > 0) value = fmt::format("\"{}\"", word);
  if (row.value.kind == OptionRow::kYesOrNo && word == "yes") value = python ? "True" : "TRUE";
  if (row.value.kind == OptionRow::kYesOrNo && word == "no") value = python ? "False" : "FALSE";
  if (!value.empty()) rest.remove_prefix(end + (quoted ? 1 : 0));
  return value;
}

}  // namespace

std::span<const OptionRow> all_options() {
  static const std::vector<OptionRow> kRows = make_option_rows();
  return kRows;
}

void Settings::set(std::string_view name, std::string_view value) {
  const auto row = std::ranges::find(all_options(), name, &OptionRow::name);
  if (row == all_options().end()) throw UsageError(fmt::format("{} is not an option", shown(name)));
  try {
    row->value.set(*this, value);
  } catch (const BadValue& bad) {
    throw UsageError(fmt::format("--{} must be {}, not {}", name, bad.wanted, shown(value)));
  }
  reading.graph.threads = search.threads;
  if (row->value.kind == OptionRow::kFlag && value != "true") return;
  given += fmt::format("{}--{}", given.empty() ? "" : " ", name);
  if (row->value.kind == OptionRow::kFlag) return;
  given += row->value.kind >= OptionRow::kPath ? " FILE" : " " + std::string(value);
}

std::string worded(std::string_view message, Language language) {
  std::string result;
  for (std::size_t start = 0; (start = message.find("--")) != std::string::npos;) {
    const std::size_t end =
        std::min(message.find_first_not_of("abcdefghijklmnopqrstuvwxyz-", start), message.size());
    std::string name(message.substr(start + 2, end - start - 2));
    // Within quotes it is the user's own text.
    const bool is_option =
        !name.empty() && (start == 0 || message[start - 1] == ' ' || message[start - 1] == '(');
    result += message.substr(0, is_option ? start : end);
    message.remove_prefix(end);
    if (!is_option) continue;
    const auto row = std::ranges::find(all_options(), name, &OptionRow::name);
    const std::string value = row == all_options().end() ? "" : take_value(*row, message, language);
    std::ranges::replace(name, '-', '_');
    result += language == Language::kPython ? name + '=' : value.empty() ? name : name + " = ";
    result += value;
  }
  return result += message;
}

}  // namespace modcsa

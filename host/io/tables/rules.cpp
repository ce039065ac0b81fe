#include "io/tables/rules.hpp"

#include <utility>

namespace modcsa::io {
namespace {

/// In a network of hashtags, every row below the header looks like a comment.
void sample_hashtags(Sample& sample) {
  constexpr std::size_t kEnough = 1000;
  std::vector<Row>& found = sample.rows;
  for (Rows rows = sample.table.rows(); found.size() < kEnough && rows.next();) {
    if ((!found.empty() && rows.line() <= sample.lines.front()) || !rows.split_hashtags()) continue;
    if (found.empty() ? !rows.field(1).starts_with(rows.raw()[0])
                      : rows.fields().size() != found.front().size())
      continue;
    found.push_back(rows.copy());
    sample.lines.push_back(rows.line());
    sample.cells.push_back(rows.cells());
  }
}

/// KONECT and SNAP describe the file in comments.
void read_comment(std::string_view comment, Evidence& table) {
  comment.remove_prefix(std::min(comment.find_first_not_of("#%/ \t"), comment.size()));
  std::string_view rest = comment;
  const auto first = take_word(rest);
  const auto second = take_word(rest);
  EdgeLayout& layout = table.layout;
  if (is_konect_header(comment)) {
    layout.direction = first == "asym" ? Direction::kOneWay : Direction::kTwoWay;
    layout.two_mode = first == "bip";
    table.konect_weights = second != "unweighted";
  }
  if (second == "graph" && first == "Directed") layout.direction = Direction::kOneWay;
  if (second == "graph" && first == "Undirected") layout.direction = Direction::kTwoWay;
}

void find_header(Evidence& table) {
  const Sample& sample = table.sample;
  Header& header = table.header;
  const std::size_t width = sample.usual_width();
  const auto is_title = [&](const Row& row) {
    return !to_real(row[0]) && (row.size() == 1 || row.size() > width);
  };
  while (header.first + 1 < std::min(kMostTitleRows, sample.rows.size()) && width > 1 &&
         is_title(sample.rows[header.first]))
    ++header.first;
  table.decide(Stage::kHeader);
  if (const std::size_t titles = header.first - (header.line > 0 ? 1 : 0); titles > 0)
    table.listing.notify(fmt::format("skipped {} title line{} at the top", titles, titles == 1 ? "" : "s"));
  if (header.first == sample.rows.size())
    fail_at(sample.lines.back(),
            "there are no edges below the header, and modularity is undefined without edges");
  table.layout.has_header = !header.names.empty();
  table.layout.first_line = header.line > 0 ? header.line + 1 : header.first > 0 ? table.line() : 1;
}

void measure_columns(Evidence& table) {
  const Sample& sample = table.sample;
  EdgeLayout& layout = table.layout;
  Row& names = table.header.names;
  const std::size_t width = sample.usual_width(table.header.first);
  // R writes no name over its row names.
  if (layout.separator != ',' && !names.empty() && names.size() + 1 == width &&
      sample.is_serial(0, table.header.first))
    names.insert(names.begin(), "");
  layout.width = names.empty() ? width : names.size();
  if (names.empty()) table.cells = std::ranges::min(std::span(sample.cells).subspan(table.header.first));
  layout.dictionary =
      names.empty() && width > 2 && sample.cell(table.header.first, width - 1).starts_with('{');
  if (layout.dictionary && width > 3)
    fail_at(table.line(),
            "the names hold the separator, so the two ends cannot be told apart; export the graph with "
            "tabs between them, or as GraphML");
  if (!table.options.layer.empty()) layout.layer = table.column_of(table.options.layer, "--layer");
  layout.type = find_column(names, "type");
  table.listing.list.dense = table.listing.dense = find_column(names, "var1") != kNoColumn;
}

void find_ends_of_edges(Evidence& table) {
  EdgeLayout& layout = table.layout;
  const Header& header = table.header;
  table.free = free_columns(table);
  table.decide(Stage::kEnds);
  if (table.is_end(layout.layer))
    throw Error("the layers would come from a column of nodes; pass another --layer");
  if (!layout.has_header) return;
  const bool also_nodes = layout.width == 2 && header.line > 0 && !find_ends(header.names) &&
                          table.sample.names_a_node(header.first - 1, header.first);
  layout.header_may_repeat = !also_nodes && !to_real(header.names[layout.source]);
}

}  // namespace

std::span<const Rule> all_rules() {
  static constexpr Rule kRules[] = {
#define MODCSA_RULE(stage, name, reason) {Stage::stage, #name, reason, rules::name},
#include "io/tables/rules.inc"
#undef MODCSA_RULE
  };
  return kRules;
}

Evidence::Evidence(const Table& table, Listing& listing)
    : listing(listing), options(listing.options), sample(table, options) {
  layout.separator = sample.table.separator;
  listing.expects_commas = sample.table.separator == ';';
  for (const std::string_view comment : sample.head_comments) read_comment(comment, *this);
  if (sample.rows.size() <= 1) sample_hashtags(sample);
  for (const char mark : {'#', '%'}) {
    if (std::ranges::any_of(sample.rows,
                            [&](const Row& each) { return each.size() > 1 && each[1].starts_with(mark); }))
      layout.name_marks += mark;
  }
  if (sample.rows.empty()) return;
  find_header(*this);
  measure_columns(*this);
  find_ends_of_edges(*this);
  decide(Stage::kWeight);
}

bool Evidence::decide(Stage stage) {
  return std::ranges::any_of(all_rules(), [&](const Rule& rule) {
    if (rule.stage != stage) return false;
    // It stays if the rule throws.
    std::string_view& last = listing.rules[static_cast<std::size_t>(stage)];
    const std::string_view earlier = std::exchange(last, rule.name);
    const bool decided = rule.decides(*this);
    if (!decided) last = earlier;
    return decided;
  });
}

std::size_t Evidence::column_of(const std::string& choice, const char* option) const {
  const std::size_t named = find_column(header.names, choice);
  const std::size_t column = named != kNoColumn ? named : to_count(choice).value_or(0) - 1;
  if (column >= layout.width) {
    fail_at(header.line > 0 ? header.line : line(),
            "there is no column {} for {}; {}give a name from the header, or a number from 1 to {}",
            shown(choice), option, did_you_mean(choice, header.names), layout.width);
  }
  return column;
}

}  // namespace modcsa::io

// A table for each rule of rules.inc, and what becomes of it.
#include "io/tables/rules.hpp"

#include <gtest/gtest.h>

#include <map>

#include "io/formats/all_formats.hpp"

namespace modcsa::io {
namespace {

struct Example {
  std::string table;
  /// A part of the question, or of "N edges, first SOURCE>TARGET:WEIGHT".
  std::string outcome;
  ReadOptions options{};
};

/// The twelve edges of a ring of six nodes, each linked to the next two. {0} is the row's number, {1} and {2}
/// are the ends, {3} is the node after them, and {4} is 1 or 2.
std::string ring(const char* pattern) {
  std::string text;
  for (int row = 0; row < 12; ++row) {
    const int source = row * 5 % 6;
    const int step = 1 + row / 6;
    text += fmt::format(fmt::runtime(pattern), row + 1, source + 1, (source + step) % 6 + 1,
                        (source + step + 1) % 6 + 1, step);
  }
  return text;
}

std::map<std::string_view, Example> examples() {
  const std::string named = ring("n{1},n{2}\n");
  const std::string first = "12 edges, first n1>n2:1";
  return {
      {"stacked_matrix", {",,0\n" + ring("n{1},n{2},5\n"), "12 edges, first n1>n2:5"}},
      {"known_header", {"from,to\n" + named, first}},
      {"words_above_numbers", {"left,right\n" + ring("{1},{2}\n"), "12 edges, first 1>2:1"}},
      {"default_header", {"V1,V2\n" + named, first}},
      {"edge_among_titles", {"n1,n2,n3\n" + named, "the row has 3 fields"}},
      {"commented_header", {"# target,source\n" + named, "12 edges, first n2>n1:1"}},
      {"joined_ends", {"name,weight\n" + ring("n{1} (pp) n{2},1\n"), first}},
      {"too_few_columns", {"a\nb\n", "an edge needs two nodes"}},
      {"chosen_ends", {named, "12 edges, first n2>n1:1", {.source = "2", .destination = "1"}}},
      {"named_ends", {"note,source,target\n" + ring("x,n{1},n{2}\n"), first}},
      {"separator_in_names", {ring("n{1}, Al n{2}, Al\n"), "blanks seem to part names"}},
      {"only_pair", {"Gene A,Gene B,score\n" + ring("n{1},n{2},7\n"), first}},
      {"ends_that_meet", {ring("n{1},likes,n{2}\n"), "--source 1 --destination 3"}},
      {"column_of_layers", {ring("{1} {4} {2} {4} 1\n"), "--source 1 --destination 3"}},
      {"row_numbers", {ring("{0} 10{1} 20{2}\n"), "--source 2 --destination 3"}},
      {"columns_of_neighbours", {ring("n{1},n{2},n{3}\n"), "--format adjlist"}},
      {"ends_in_doubt", {ring("{1} {2} 7{0} 8{3}\n"), "nothing says which of the 4 columns"}},
      {"stray_row", {"from,to,weight\n" + ring("n{1},n{2},2\n") + "Summe,alle,24\n", "may hold sums"}},
      {"missing_ends", {"from,to\n" + named + "n1,NULL\n", "marks a missing value"}},
      {"remark_after_node", {"from,to\n" + named + "n1,n4 # checked\n", "another node than 'n4'"}},
      {"first_two", {ring("n{1},n{2},0.5\n"), "12 edges, first n1>n2:0.5"}},
      {"chosen_weight", {"from,to,weight,cost\n" + ring("n{1},n{2},2,3\n"), "n1>n2:3", {.weight = "cost"}}},
      {"named_weight", {"from,to,cost,weight\n" + ring("n{1},n{2},2,3\n"), "n1>n2:3"}},
      {"melted_values", {"Var1,Var2,p,r\n" + ring("n{1},n{2},0.01,0.5\n"), "n1>n2:0.5"}},
      {"unread_numbers", {"from,to,age\n" + ring("n{1},n{2},30\n"), first}},
      {"after_the_ends", {ring("n{1},n{2},1600000000\n"), "looks like times"}},
      {"repeated_header", {"i,j\n" + ring("{1},{2}\n") + "i,j\n1,4\n", "13 edges"}},
      {"second_header", {"source,target\n" + named + "id,label\nn1,Ann\n", "line 14: a second table"}},
      {"row_without_ends", {"id,source,target\n7,,\n" + ring(",n{1},n{2}\n"), first}},
      {"end_mark", {ring("{1} {2}\n") + "-1 -1\n", "12 edges"}},
      {"edges_below_nodes", {"# nodes\nn1,Ann\nn2,Bo\n# edges\n" + named, "line 4: a second table"}},
      {"dictionary_in_name", {ring("n{1},n{2} {{}}\n"), "'n2 {}' would be a node", {.separator = ","}}},
      {"lone_first_edge", {"giver,taker\n" + named, "may be a header"}},
      {"several_targets", {"from,to\n" + ring("n{1},n{2};n{3}\n"), "--split ';'"}},
      {"names_with_values", {ring("n{0},0.{1}\n"), "as in a table of nodes"}},
      {"two_spellings", {ring("{1},{2}.0\n"), "would be two nodes"}},
      {"words_among_numbers", {ring("{1},{2}\n") + "total,12\n", "'total' would be a node"}},
      {"all_pairs", {"from,to,r2\na,b,1\na,c,0\na,d,1\nb,c,1\nb,d,0\nc,d,1\n", "every pair of nodes"}},
      {"two_modes", {"from,to\n" + ring("a{1},b{2}\n"), "12 edges, first a1>b2:1"}},
  };
}

std::string outcome_of(const std::string& table, Listing& listing) {
  try {
    find_format("edges", all_formats()).read_table({table, listing.options}, listing);
  } catch (const Error& error) {
    return error.what();
  }
  const EdgeList& list = listing.list;
  return fmt::format("{} edges, first {}>{}:{}", list.edges.size(), list.names[list.edges[0].source],
                     list.names[list.edges[0].target], list.weights.empty() ? 1 : list.weights[0]);
}

TEST(Rules, EachDecidesItsExample) {
  const auto known = examples();
  EXPECT_EQ(known.size(), all_rules().size());
  for (const Rule& rule : all_rules()) {
    const Example& example = known.at(rule.name);
    Listing listing(example.options);
    const std::string outcome = outcome_of(example.table, listing);
    EXPECT_NE(outcome.find(example.outcome), std::string::npos) << rule.name << ": " << outcome;
    EXPECT_EQ(listing.rules[static_cast<std::size_t>(rule.stage)], rule.name) << outcome;
  }
}

}  // namespace
}  // namespace modcsa::io

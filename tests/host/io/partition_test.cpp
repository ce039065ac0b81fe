// Partition files, written and read.
#include <gtest/gtest.h>

#include "io/partition/partition_file.hpp"
#include "kernels/partition.hpp"

namespace modcsa {
namespace {

using namespace std::string_literals;

TEST(Partitions, ATitleMayStandAboveTheHeader) {
  const io::PartitionFile file = io::parse_partition("My groups\n\nnode,community\na,7\nb,9\nc,7\n");
  EXPECT_EQ(file.names, (std::vector<std::string>{"a", "b", "c"}));
  EXPECT_EQ(file.labels, (Membership{0, 1, 0}));
}

TEST(Partitions, NamesSurviveEveryFormat) {
  EdgeList list{.names = {"plain", "007",        "=1+1",       "'=x",      "'quote",    "-5",         "a,b",
                          "a;b",   "say \"hi\"", "\"",         " padded ", "tab\there", "two\nlines", "#tag",
                          "%",     "<b>&",       "Zo\xC3\xAB", "node",     "",          "@x"}};
  list.nodes = static_cast<std::uint32_t>(list.names.size());
  list.edges = {{0, 1}};
  const Graph graph(list);
  Membership membership(list.nodes);
  for (std::uint32_t node = 0; node < list.nodes; ++node) membership[node] = node % 3;
  for (const char* path : {"p.tsv", "p.csv", "p.json", "p.labels", "p.clu", "p.graphml"}) {
    const std::string text =
        io::format_partition(path, graph, membership, io::columns_of(std::vector<double>(list.nodes, 0.5)));
    EXPECT_EQ(io::align(io::parse_partition(text), graph), membership) << path;
  }
  const std::string csv = io::format_partition("p.csv", graph, membership, {});
  for (const char* formula : {"\n=", "\n-", "\n@"}) EXPECT_EQ(csv.find(formula), std::string::npos);
}

TEST(Partitions, EveryFileGivesTheSamePartition) {
  const Graph graph({.nodes = 4, .edges = {{0, 1}}});
  for (const char* file : {"p.tsv", "gephi.csv", "p.json", "p.clu", "p.labels", "p.graphml"}) {
    EXPECT_EQ(canonical(read_partition(MODCSA_TEST_FILES "/partitions/"s + file, graph)).labels,
              (Membership{0, 0, 1, 1}))
        << file;
  }
}

TEST(Partitions, MustMatchTheGraph) {
  const Graph graph({.nodes = 2, .edges = {{0, 1}}});
  EXPECT_EQ(io::align(io::parse_partition("2 x\n1 y\n"), graph), (Membership{1, 0}));
  for (const char* text :
       {"1 0\n", "1 0\n2 0\n3 0\n", "1 0\n2 0\n1 1\n", "0\n0\n0\n", "*Vertices 2\n1\n", "{\"a\": 1}", "{"}) {
    EXPECT_THROW(io::align(io::parse_partition(text), graph), Error) << text;
  }
}

}  // namespace
}  // namespace modcsa

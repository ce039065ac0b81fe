// Partition files, written and read.
#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>

#include "io/partition/partition_file.hpp"
#include "kernels/partition.hpp"
#include "support/input.hpp"
#include "support/output.hpp"

namespace modcsa {
namespace {

using namespace std::string_literals;

TEST(Partitions, ATitleMayStandAboveTheHeader) {
  const io::GivenPartition file = io::parse_partition("My groups\n\nnode,community\na,7\nb,9\nc,7\n");
  EXPECT_EQ(file.names, (std::vector<std::string>{"a", "b", "c"}));
  EXPECT_EQ(file.labels, (Membership{0, 1, 0}));
}

TEST(Partitions, AResultIsWrittenWholeOrNotAtAll) {
  const GraphFile file{Graph({.nodes = 3, .edges = {{0, 1}, {1, 2}}, .names = {"a", "b", "c"}}), "", ""};
  Result result;
  result.membership = {0, 0, 1};
  result.confidence = {1, 0.5, std::nan("")};
  result.roles = {{0, 0, 0}, {0, 0.5, 0}, {}};
  const std::string path = testing::TempDir() + "modcsa-result-" + std::to_string(getpid());
  write_result(path + ".csv", file, result);
  EXPECT_EQ(read_bytes(path + ".csv"),
            "node,community,confidence,within_z,participation\na,0,1.0000,0,0\nb,0,0.5000,0,0.5\nc,1,,0,0\n");
  EXPECT_THROW(write_result(path + ".labels", file, result), UsageError);
  EXPECT_THROW(write_partition(path + ".xlsx", file.graph, result.membership), UsageError);

  write_file(path + ".csv", "node,community\nc,x\na,y\n");
  EXPECT_EQ(read_fixed(path + ".csv", file.graph), (Membership{1, Constraints::kFree, 0}));
  std::filesystem::remove(path + ".csv");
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
    const bool bare = io::partition_format(path) >= io::PartitionFormat::kLabels;
    const std::vector<double> confidence(bare ? 0 : list.nodes, 0.5);
    const std::string text = io::format_partition(path, graph, membership, io::columns_of(confidence));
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

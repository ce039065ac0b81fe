// Signed, two-mode and layered graphs and constraints, through the public interface.
#include <gtest/gtest.h>

#include "general_oracle.hpp"
#include "graph/generate.hpp"
#include "modcsa/analysis.hpp"
#include "modcsa/search.hpp"

namespace modcsa {
namespace {

TEST(Objectives, CsaFindsTheOptimumOfEveryCombination) {
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    const oracle::GeneralCase made(seed, 5 + seed % 4);
    const Result result = find_communities(
        made.graph(), {.quality = made.quality, .threads = 1, .constraints = made.constraints()});
    const double optimum = made.optimum();
    EXPECT_NEAR(made.value(result.membership), optimum, 1e-9) << seed;
    EXPECT_NEAR(result.quality, optimum, 1e-9) << seed;
    EXPECT_NEAR(result.trace.back().quality, optimum, 1e-8) << seed;
  }
}

TEST(Objectives, FourMethodsKeepTheConstraintsAndReportTheTrueValue) {
  for (std::uint32_t seed = 0; seed < 96; ++seed) {
    const oracle::GeneralCase made(1000 + seed, 6 + seed % 30);
    for (const Method method : {Method::kCsa, Method::kOptIa, Method::kLeiden, Method::kLouvain}) {
      Options options{.method = method,
                      .preset = seed % 2 == 0 ? Preset::kFast : Preset::kPaper,
                      .quality = made.quality,
                      .threads = 1,
                      .confidence = true,
                      .alternatives = 2,
                      .constraints = made.constraints()};
      if (method == Method::kOptIa) options.parameters = {{"evaluations", 60}};
      if (method == Method::kCsa) options.parameters = {{"bank", 3}, {"trials", 5}};
      const Result result = find_communities(made.graph(), options);
      EXPECT_NEAR(result.quality, made.value(result.membership), 1e-10) << seed << name(method);
      EXPECT_EQ(result.confidence.size(), result.membership.size());
      for (const Alternative& other : result.alternatives)
        EXPECT_NEAR(other.quality, made.value(other.membership), 1e-10) << seed;
    }
  }
}

TEST(Objectives, ViolationsAgreeWithTheDefinitions) {
  std::mt19937 random(1);
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    const oracle::GeneralCase made(seed, 5);
    const Graph graph = made.graph();
    Membership labels(graph.nodes());
    for (std::uint32_t& label : labels) label = random() % 3;
    EXPECT_EQ(violations(graph, labels, made.constraints()).empty(), made.value(labels) > -1e8) << seed;
  }
}

TEST(Objectives, TightLimitsHoldOnAnyThreadsAndAfterASignal) {
  const Graph graph(generate_planted(std::vector<std::uint32_t>(30, 20), 0.3, 0.002, 1).list);
  Options options{
      .parameters = {{"colonies", 2}}, .threads = 1, .constraints = {.max_size = 24, .max_communities = 25}};
  const Membership found = find_communities(graph, options).membership;
  EXPECT_EQ(evaluate(graph, found).sizes, std::vector<std::uint32_t>(25, 24));
  options.threads = 5;
  EXPECT_EQ(find_communities(graph, options).membership, found);
  const std::atomic<bool> interrupt = true;
  options.interrupt = &interrupt;
  EXPECT_EQ(evaluate(graph, find_communities(graph, options).membership).sizes,
            std::vector<std::uint32_t>(25, 24));
}

std::vector<std::string> ordered(std::vector<std::string> names) {
  EdgeList list{.nodes = 2, .layer_names = std::move(names)};
  for (std::uint32_t layer = 0; layer < list.layer_names.size(); ++layer) {
    list.edges.push_back({0, 1});
    list.layers.push_back(layer);
  }
  return Graph(list, {.coupling = 1, .ordered = true}).layer_names();
}

TEST(Objectives, LayersSortAsNumbersOrDates) {
  for (const std::vector<std::string>& names :
       std::vector<std::vector<std::string>>{{"-1", "2.5", "9", "1e1"},
                                             {"2019-12-31", "2020-2-1", "2020-10-01"},
                                             {"2020-01-01T09:00:00Z", "2020-01-01T10:00:00Z"},
                                             {"13/01/2020", "01/02/2020"},
                                             {"01/13/2020", "02/01/2020"},
                                             {"02.01.2020", "01.02.2020"},
                                             {"9:30", "10:15"},
                                             {"Dec 2019", "Feb 2020", "April 2020"},
                                             {"30 Jan 2020", "2 Feb 2020"},
                                             {"11/2019", "2/2020"},
                                             {"Jan", "Feb", "Mar"},
                                             {"1/13/2020 11:00 AM", "1/13/2020 1:00 PM"}})
    EXPECT_EQ(ordered({names.rbegin(), names.rend()}), names);
  EXPECT_EQ(ordered({"spring", "autumn"}), (std::vector<std::string>{"spring", "autumn"}));
  EXPECT_THROW(ordered({"02/01/2020", "01/02/2020"}), Error);
}

}  // namespace
}  // namespace modcsa

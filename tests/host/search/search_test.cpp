// Whole searches, through the public interface.
#include "modcsa/search.hpp"

#include <gtest/gtest.h>

#include "graph/generate.hpp"
#include "modcsa/analysis.hpp"
#include "oracle.hpp"

namespace modcsa {
namespace {

constexpr Method kAllMethods[] = {Method::kCsa,      Method::kOptIa,      Method::kMeanField,
                                  Method::kSa,       Method::kSaCentroid, Method::kGibbs,
                                  Method::kSpectral, Method::kLouvain,    Method::kLeiden};

/// The method on a short budget.
Options brief(Method method, Preset preset) {
  Options options{.method = method, .preset = preset, .threads = 1, .device = "cpu"};
  if (method == Method::kOptIa) options.parameters = {{"evaluations", preset == Preset::kPaper ? 8000 : 100}};
  if (method == Method::kSa) options.parameters = {{"cooling", 0.8}};
  if (method == Method::kSaCentroid) options.parameters = {{"cooling", 0.9995}};
  if (method == Method::kCsa && preset == Preset::kPaper) options.parameters = {{"bank", 6}, {"trials", 10}};
  return options;
}

TEST(Csa, FindsTheOptimumOfSmallGraphs) {
  for (std::uint32_t seed = 0; seed < 64; ++seed) {
    const oracle::Case made = oracle::random_case(seed, seed % 21 == 0 ? 10 : 3 + seed % 7);
    const double optimum = made.optimum();
    for (const Preset preset : {Preset::kDefault, Preset::kPaper}) {
      Options options = brief(Method::kCsa, preset);
      options.quality = made.quality;
      const Result result = find_communities(made.graph(), options);
      EXPECT_NEAR(made.value(result.membership), optimum, 1e-9) << seed << name(preset);
      EXPECT_NEAR(result.quality, optimum, 1e-9) << seed;
    }
  }
}

TEST(Csa, IsThoroughAlikeOnAnyThreads) {
  const oracle::Case small = oracle::random_case(0, 9);
  EXPECT_NEAR(find_communities(small.graph(), {.preset = Preset::kThorough}).quality, small.optimum(), 1e-9);
  const oracle::Case made = oracle::random_case(0, 60, 5);
  const Result result = find_communities(made.graph(), {.preset = Preset::kThorough, .threads = 3});
  EXPECT_GE(made.value(result.membership), find_communities(made.graph()).modularity - 1e-12);
  EXPECT_EQ(find_communities(made.graph(), {.preset = Preset::kThorough, .threads = 2}).evaluations,
            result.evaluations);
}

TEST(Annealing, TheHighestTemperatureDoesNotOverflow) {
  for (const std::uint32_t seed : {0U, 3U}) {
    const oracle::Case made = oracle::random_case(seed, 6);
    const Options options{.method = Method::kSa, .parameters = {{"temperature", 1e6}, {"cooling", 0.7}}};
    EXPECT_NEAR(find_communities(made.graph(), options).quality, made.optimum(), 1e-9) << seed;
  }
}

class EveryMethod : public testing::TestWithParam<std::tuple<Method, Preset>> {
 protected:
  Options options_ = brief(std::get<0>(GetParam()), std::get<1>(GetParam()));
};

TEST_P(EveryMethod, ReportsTheTrueQualityOfConnectedCommunities) {
  for (std::uint32_t seed = 0; seed < 32; seed += 3) {
    const oracle::Case made = oracle::random_case(seed, 2 + seed / 2);
    options_.quality = made.quality;
    const Result result = find_communities(made.graph(), options_);
    EXPECT_NEAR(result.quality, made.value(result.membership), 1e-10) << seed;
    EXPECT_NEAR(result.trace.back().quality, result.quality, 1e-10) << seed;
    EXPECT_TRUE(made.connected(result.membership)) << seed;
    const bool polished = options_.preset != Preset::kPaper && options_.method != Method::kSpectral;
    EXPECT_FALSE(polished && made.improvable(result.membership)) << seed;
  }
}

TEST_P(EveryMethod, RecoversClearGroupsAlikeOnAnyThreads) {
  const Planted planted = generate_planted({10, 10, 10}, 0.9, 0.03, 1);
  const Graph graph(planted.list);
  const Result result = find_communities(graph, options_);
  EXPECT_EQ(result.membership, planted.membership);
  options_.threads = 3;
  EXPECT_EQ(find_communities(graph, options_).evaluations, result.evaluations);
}

TEST_P(EveryMethod, IsNeverWorseThanItsStartEvenIfInterrupted) {
  const oracle::Case made = oracle::random_case(0, 50);
  const Result good = find_communities(made.graph(), brief(Method::kCsa, Preset::kFast));
  const std::atomic<bool> interrupt = true;
  for (const std::atomic<bool>* flag : {static_cast<const std::atomic<bool>*>(nullptr), &interrupt}) {
    options_.init = good.membership;
    options_.interrupt = flag;
    EXPECT_GE(made.value(find_communities(made.graph(), options_).membership), good.modularity - 1e-12);
  }
}

TEST_P(EveryMethod, SaysWhyItStopped) {
  const oracle::Case made = oracle::random_case(2, 40);
  options_.time_limit = 0;
  const Result hurried = find_communities(made.graph(), options_);
  EXPECT_EQ(hurried.stopped, Stopped::kTimeLimit);
  EXPECT_TRUE(made.connected(hurried.membership));
  options_.time_limit = 600;
  options_.target = 0.3;
  const Result aimed = find_communities(made.graph(), options_);
  EXPECT_EQ(aimed.stopped, Stopped::kTarget);
  EXPECT_GE(aimed.modularity, 0.3);

  std::atomic<bool> interrupt = false;
  options_.target.reset();
  options_.interrupt = &interrupt;
  options_.progress = [&](const Progress&) { interrupt = true; };
  EXPECT_EQ(find_communities(made.graph(), options_).stopped, Stopped::kInterrupted);
}

INSTANTIATE_TEST_SUITE_P(
    Search, EveryMethod,
    testing::Combine(testing::ValuesIn(kAllMethods), testing::Values(Preset::kFast, Preset::kPaper)),
    [](const auto& info) {
      std::string text = std::string(name(std::get<0>(info.param))).append(name(std::get<1>(info.param)));
      std::erase(text, '-');
      return text;
    });

TEST(Runs, TheStatisticsDescribeTheRuns) {
  const Result result =
      find_communities(oracle::random_case(0, 200, 5).graph(), {.method = Method::kLouvain, .runs = 6});
  const std::vector<double>& values = result.runs.qualities;
  ASSERT_EQ(values.size(), 6U);
  double sum = 0;
  double squares = 0;
  for (const double value : values) {
    sum += value;
    squares += value * value;
  }
  EXPECT_NEAR(result.modularity, std::ranges::max(values), 1e-14);
  EXPECT_NEAR(result.runs.mean, sum / 6, 1e-14);
  EXPECT_GT(result.runs.deviation, 0);
  EXPECT_NEAR(result.runs.deviation * result.runs.deviation, (squares - sum * sum / 6) / 5, 1e-12);
  EXPECT_EQ(result.runs.hits, std::ranges::count(values, result.runs.maximum));
}

TEST(Validation, RefusesWhatCannotWork) {
  const Graph graph = oracle::random_case(0, 5).graph();
  const Options refused[] = {{.quality = {Objective::kModularity, -1}},
                             {.runs = 0},
                             {.time_limit = -1},
                             {.init = {0}},
                             {.parameters = {{"states", 4}}},
                             {.parameters = {{"bank", 4.5}}},
                             {.parameters = {{"bnak", 4}}},
                             {.device = "0,0"},
                             {.device = "cpu", .require_gpu = true},
                             {.method = Method::kSa, .checkpoint = "x"},
                             {.method = Method::kSpectral, .require_gpu = true}};
  for (const Options& options : refused)
    EXPECT_THROW(find_communities(graph, options), UsageError) << &options - refused;
}

TEST(Alternatives, AreDistinctOrderedAndTrulyScored) {
  const oracle::Case made = oracle::random_case(2, 60, 4);
  const Result result = find_communities(made.graph(), {.preset = Preset::kFast, .alternatives = 5});
  ASSERT_EQ(result.alternatives.size(), 5U);
  EXPECT_EQ(result.alternatives[0].membership, result.membership);
  for (std::size_t index = 1; index < 5; ++index) {
    const Alternative& alternative = result.alternatives[index];
    EXPECT_NEAR(alternative.modularity, made.value(alternative.membership), 1e-12);
    EXPECT_LE(alternative.modularity, result.alternatives[index - 1].modularity + 1e-12);
    EXPECT_GT(alternative.distance, 0);
    EXPECT_FALSE(made.improvable(alternative.membership));
    EXPECT_TRUE(made.connected(alternative.membership));
    EXPECT_NE(alternative.membership, result.alternatives[index - 1].membership);
  }
}

}  // namespace
}  // namespace modcsa

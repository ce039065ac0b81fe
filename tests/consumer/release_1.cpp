// Uses every name in the headers of release 1, with the fields of each struct in their order. It only has to
// compile and link.
#include <modcsa/analysis.hpp>
#include <modcsa/io.hpp>
#include <modcsa/search.hpp>
#include <tuple>

using namespace modcsa;

static_assert(std::is_base_of_v<Error, UsageError> && std::is_base_of_v<Error, DeviceError>);
static_assert(kMaxNodes >= 1'000'000'000 && kMaxEdges >= 1'000'000'000);

auto use_graphs(const std::string& path) {
  const Edge edge{.source = 0, .target = 1};
  const GraphOptions how{.directed = false,
                         .unweighted = false,
                         .repeats = Repeats::kSum,
                         .largest_component = false,
                         .notify = Notify()};
  const Graph graph(
      EdgeList{.nodes = 2, .edges = {edge}, .weights = {1}, .names = {"a", "b"}, .states_direction = false},
      how);
  const GraphFile file = read_graph(path, ReadOptions{.graph = {.repeats = Repeats::kOnce},
                                                      .format = "",
                                                      .encoding = "",
                                                      .source = "",
                                                      .destination = "",
                                                      .weight = "",
                                                      .header = true});
  const Membership membership = read_partition(path, file.graph);
  write_partition(path, graph, membership);
  write_partition(path, graph, membership, {1.0, 1.0});
  const Evaluation found = evaluate(graph, membership, 10);
  const Comparison apart = compare(membership, membership);
  return std::tuple(graph.nodes(), graph.directed(), graph.weighted(), graph.edges(), graph.weight(0),
                    graph.name(0), graph.self_loops(), graph.merged_repeats(), graph.listed_index(0),
                    graph.listed_nodes(), file.format, file.weights,
                    quality_of(graph, membership, {Objective::kCpm, 0.5}), found.sizes, found.labels,
                    found.disconnected, found.densities, apart.variation_of_information,
                    apart.normalized_mutual_information, apart.adjusted_rand_index);
}

auto use_search(const Graph& graph, const std::atomic<bool>& interrupt) {
  const Options options{.method = Method::kCsa,
                        .preset = Preset::kDefault,
                        .quality = Quality{.objective = Objective::kModularity, .resolution = 1},
                        .seed = 1,
                        .runs = 1,
                        .time_limit = 1,
                        .target = 1,
                        .init = {},
                        .parameters = {{"bank", 4}},
                        .threads = 1,
                        .device = "cpu",
                        .require_gpu = false,
                        .checkpoint = "",
                        .confidence = true,
                        .alternatives = 1,
                        .notify = {},
                        .progress = [](const Progress&) {},
                        .interrupt = &interrupt};
  std::string names;
  for (const Method method : {Method::kOptIa, Method::kMeanField, Method::kSa, Method::kSaCentroid,
                              Method::kGibbs, Method::kSpectral, Method::kLouvain, Method::kLeiden})
    names += name(method);
  for (const Preset preset : {Preset::kFast, Preset::kThorough, Preset::kPaper}) names += name(preset);
  for (const Stopped stopped :
       {Stopped::kConverged, Stopped::kTarget, Stopped::kTimeLimit, Stopped::kInterrupted})
    names += name(stopped);
  const Result result = find_communities(graph, options);
  const Progress& point = result.trace.at(0);
  const RunStatistics& runs = result.runs;
  const Alternative& other = result.alternatives.at(0);
  return std::tuple(names, result.membership, result.communities, result.modularity, result.quality,
                    result.evaluations, result.stopped, result.device, result.threads, result.seconds,
                    result.seconds_to_best, result.seconds_in_backend, result.confidence, point.seconds,
                    point.quality, point.generation, point.evaluations, runs.qualities, runs.maximum,
                    runs.mean, runs.deviation, runs.hits, other.membership, other.modularity, other.quality,
                    other.distance);
}

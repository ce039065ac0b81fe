#include "run/selftest.hpp"

#include "modcsa/search.hpp"

namespace modcsa {

bool selftest(int device, NodeId nodes, const std::function<void(const Check&)>& report) {
  const bool kernels_pass = test_kernels(device, nodes, report);
  const Graph graph = make_test_graph("hub", nodes, 2);
  Options options;
  options.preset = Preset::kFast;
  options.device = "cpu";
  const Membership expected = find_communities(graph, options).membership;
  options.device = std::to_string(device);
  options.require_gpu = true;
  const bool same = find_communities(graph, options).membership == expected;
  report({"hub graph: whole search", same});
  return kernels_pass && same;
}

}  // namespace modcsa

#include "search/selftest.hpp"

#include "modcsa/search.hpp"

namespace modcsa {

void selftest(const Checker& checker, int device, NodeId nodes) {
  test_kernels(checker, device, nodes);
  const Graph graph = make_test_graph("hub", nodes, 2);
  // Under "auto" a second thread takes tasks beside the GPU.
  for (const std::string& chosen : {std::to_string(device), std::string("auto")}) {
    checker.within("whole search").check("--device " + chosen, [&] {
      Options options{.preset = Preset::kFast, .threads = 2, .device = "cpu"};
      const Membership expected = find_communities(graph, options).membership;
      options.device = chosen;
      options.require_gpu = true;
      return find_communities(graph, options).membership == expected;
    });
  }
}

}  // namespace modcsa

#include "kernels/contract.hpp"

namespace modcsa {

SearchGraph contract(const SearchGraph& graph, const Partition& pieces, int threads) {
  return graph.visit([&]<class A>(const Csr<A>& fine) {
    Workers<A> workers;
    workers.prepare(threads);
    Csr<A> coarse;
    Contractor<A>().contract(fine, pieces, workers, coarse);
    return SearchGraph(std::move(coarse));
  });
}

}  // namespace modcsa

#include <iostream>
#include <modcsa/io.hpp>
#include <modcsa/search.hpp>

int main() try {
  const modcsa::Graph graph = modcsa::read_graph("-").graph;
  std::cout << modcsa::find_communities(graph, {.seed = 2}).modularity << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

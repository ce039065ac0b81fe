#include "kernels/partition.hpp"

#include "support/parallel.hpp"

namespace modcsa {
namespace {

/// A label's new number counts the first nodes that precede its own.
Label renumber_together(std::span<Label> labels, Scratch<Label>& table, int threads) {
  parallel_each(threads, table.size(), [&](std::size_t label) { table[label] = kNone; });
  parallel_each(threads, labels.size(), [&](std::size_t index) {
    const auto node = static_cast<NodeId>(index);
    NodeId& first = table[labels[node]];
    for (NodeId known = load_shared(first); node < known && !replace_shared(first, known, node);)
      known = load_shared(first);
  });
  std::vector<Scratch<Label>> opened(labels.size() / kLightGrain + 1);
  parallel_ranges(threads, labels.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
    Scratch<Label> found(kLightGrain);
    std::size_t count = 0;
    for (std::size_t node = begin; node < end; ++node) {
      found[count] = labels[node];
      count += table[labels[node]] == node ? 1 : 0;
    }
    opened[begin / kLightGrain].assign(found.data(), found.data() + count);
  });
  std::vector<Label> before(opened.size() + 1);
  for (std::size_t range = 0; range < opened.size(); ++range)
    before[range + 1] = before[range] + static_cast<Label>(opened[range].size());
  parallel_for(threads, opened.size(), [&](std::size_t range, int) {
    for (Label next = before[range]; const Label label : opened[range]) table[label] = next++;
  });
  parallel_each(threads, labels.size(), [&](std::size_t node) { labels[node] = table[labels[node]]; });
  return before.back();
}

}  // namespace

Label renumber(std::span<Label> labels, Label bound, Scratch<Label>& table, int threads) {
  resize_discarding(table, bound);
  // Together takes three passes where one thread needs one.
  if (threads > 3 && labels.size() > 4 * kLightGrain) return renumber_together(labels, table, threads);
  std::ranges::fill(table, kNone);
  Label count = 0;
  for (Label& label : labels) {
    const bool first = table[label] == kNone;
    table[label] = first ? count : table[label];
    label = table[label];
    count += first ? 1 : 0;
  }
  return count;
}

}  // namespace modcsa

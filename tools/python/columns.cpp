#include "python/columns.hpp"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <bit>
#include <unordered_map>

#include "io/text/shared_names.hpp"
#include "kernels/arithmetic.hpp"
#include "support/machine.hpp"
#include "support/parallel.hpp"

namespace nb = nanobind;

namespace modcsa {
namespace {

/// The sources, and then the targets.
using Ends = nb::ndarray<std::uint32_t, nb::shape<2, -1>, nb::c_contig>;

/// Writes the number of each end's node, and returns the nodes' values. `ends` may be where the values lie.
template <class Value>
std::vector<Value> number_values(const Value* sources, const Value* targets, std::span<std::uint32_t> ends) {
  constexpr std::size_t kEdgesAhead = 16;
  const std::size_t count = ends.size() / 2;
  std::vector<Value> values;
  std::vector<std::uint32_t> small;
  std::unordered_map<Value, std::uint32_t> large;
  const auto number_of = [&](Value value) {
    const auto place = static_cast<std::uint64_t>(value);
    if (place >= small.size() && place < ends.size()) small.resize(std::bit_ceil(place + 1), kNone);
    const bool is_small = place < ends.size();
    std::uint32_t& number = is_small ? small[place] : large.try_emplace(value, kNone).first->second;
    if (number != kNone) return number;
    values.push_back(value);
    return number = static_cast<std::uint32_t>(values.size() - 1);
  };
  for (std::size_t edge = 0; edge < count; ++edge) {
    for (const Value* column : {sources, targets}) {
      const auto place = static_cast<std::uint64_t>(column[std::min(edge + kEdgesAhead, count - 1)]);
      if (place < small.size()) __builtin_prefetch(&small[place]);
    }
    ends[edge] = number_of(sources[edge]);
    ends[count + edge] = number_of(targets[edge]);
  }
  return values;
}

std::vector<std::int64_t> number_ends(const Column<std::int64_t>& sources,
                                      const Column<std::int64_t>& targets, const Ends& ends) {
  if (sources.size() != ends.shape(1) || targets.size() != ends.shape(1))
    throw nb::value_error("lengths differ");
  const nb::gil_scoped_release released;
  return number_values(sources.data(), targets.data(), {ends.data(), ends.size()});
}

/// The same for names, which lie one after another in `text`. Nothing if one is empty or very long.
std::optional<std::vector<std::string_view>> number_names(const Column<std::uint8_t>& text,
                                                          const Column<std::int64_t>& offsets,
                                                          const Ends& ends) {
  if (offsets.size() != ends.size() + 1) throw nb::value_error("lengths differ");
  const nb::gil_scoped_release released;
  const std::string_view all(reinterpret_cast<const char*>(text.data()), text.size());
  const int threads = threads_or_all(0);
  std::atomic<bool> odd = false;
  // Most networks have several edges a node. The table grows for the others.
  for (std::size_t slots = std::bit_ceil(ends.size() / 8 + 1); slots <= kNone && !odd; slots *= 4) {
    io::SharedNames table(all, slots, threads);
    std::atomic<bool> full = false;
    parallel_ranges(threads, ends.size(), kLightGrain, [&](std::size_t begin, std::size_t end, int) {
      std::vector<std::string_view> names(end - begin);
      for (std::size_t index = begin; index < end; ++index) {
        const auto& name = names[index - begin] =
            all.substr(offsets(index), offsets(index + 1) - offsets(index));
        if (name.empty() || name.size() > io::SharedNames::kLongestName) odd = true;
      }
      if (!odd && !full && !table.add(names, ends.data() + begin)) full = true;
    });
    if (full || odd) continue;
    std::vector<std::string_view> names;
    for (const auto slot :
         number_values(ends.data(), ends.data() + ends.shape(1), {ends.data(), ends.size()}))
      names.push_back(table.name(slot));
    return names;
  }
  return std::nullopt;
}

}  // namespace

void bind_columns(nb::module_& module) {
  module.def("number_ends", &number_ends);
  module.def("number_names", &number_names);
}

}  // namespace modcsa

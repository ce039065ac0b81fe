#pragma once

#include <atomic>
#include <span>
#include <variant>

#include "kernels/general.hpp"
#include "support/scratch.hpp"

namespace modcsa {

/// Symmetric adjacency without loops. Only General has weights that are not positive. No rule depends on the
/// order within a row.
template <class A>
struct Csr {
  using Arithmetic = A;

  Scratch<ArcIndex> offsets;
  Scratch<Arc<A>> arcs;
  Scratch<typename A::Cell> masses;
  typename A::Terms terms{};

  [[nodiscard]] NodeId nodes() const { return static_cast<NodeId>(offsets.size() - 1); }
  [[nodiscard]] typename A::Mass mass(std::size_t node) const { return A::at(terms, masses.data(), node); }
  [[nodiscard]] std::span<const Arc<A>> neighbours(std::size_t node) const {
    return {arcs.data() + offsets[node], arcs.data() + offsets[node + 1]};
  }
};

template <template <class...> class List, template <class> class Item>
using ForEachArithmetic = List<Item<Narrow>, Item<Wide>, Item<General>>;

/// Tells a device whether the copy that it holds is of a given graph.
inline std::uint64_t new_identity() {
  static std::atomic<std::uint64_t> issued = 0;
  return ++issued;
}

/// An immutable graph as the kernels see it, in whichever arithmetic it needs.
class SearchGraph {
 public:
  template <class A>
  explicit SearchGraph(Csr<A> csr) : csr_(std::move(csr)) {}

  template <class Visitor>
  decltype(auto) visit(Visitor&& visitor) const {
    return std::visit(std::forward<Visitor>(visitor), csr_);
  }
  template <class A>
  [[nodiscard]] const Csr<A>& as() const {
    return std::get<Csr<A>>(csr_);
  }
  [[nodiscard]] NodeId nodes() const {
    return visit([](const auto& csr) { return csr.nodes(); });
  }
  [[nodiscard]] std::size_t arcs() const {
    return visit([](const auto& csr) { return csr.arcs.size(); });
  }
  /// Null unless it has the general arithmetic.
  [[nodiscard]] const Csr<General>* general() const { return std::get_if<Csr<General>>(&csr_); }
  [[nodiscard]] std::uint64_t identity() const { return identity_; }

 private:
  ForEachArithmetic<std::variant, Csr> csr_;
  std::uint64_t identity_ = new_identity();
};

}  // namespace modcsa

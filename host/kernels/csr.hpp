#pragma once

#include <atomic>
#include <span>
#include <variant>

#include "kernels/arcs.hpp"
#include "kernels/sparse.hpp"

namespace modcsa {

/// Symmetric adjacency without loops. Only General has weights that are not positive. No rule depends on the
/// order within a row.
template <class A>
struct Csr {
  using Arithmetic = A;

  Arcs<typename A::Weight> arcs;
  Scratch<typename A::Cell> masses;
  typename A::Terms terms{};

  [[nodiscard]] NodeId nodes() const { return static_cast<NodeId>(arcs.rows.size()); }
  [[nodiscard]] MODCSA_INLINE typename A::Mass mass(std::size_t node) const {
    return A::at(terms, masses.data(), node);
  }
  [[nodiscard]] MODCSA_INLINE ArcRow<typename A::Weight> neighbours(std::size_t node) const {
    return arcs.view()[node];
  }
};

template <template <class...> class List, template <class> class Item>
using ForEachArithmetic = List<Item<Narrow>, Item<Wide>, Item<General>, Item<Sparse>>;
template <template <class...> class List, template <class> class Item>
using ForEachDeviceArithmetic = List<Item<Narrow>, Item<Wide>, Item<General>>;

inline Scratch<General::Cell> dense_masses(const Csr<Sparse>& csr) {
  Scratch<General::Cell> masses(csr.masses.size() * csr.terms.width, 0);
  for (std::size_t node = 0; node < csr.masses.size(); ++node)
    Sparse::spread(csr.terms, csr.masses[node], row_at<General>(csr.terms, masses.data(), node));
  return masses;
}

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
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Csr<A>>(csr_);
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
  /// Null unless it has a row of terms.
  [[nodiscard]] const GeneralTerms* general() const {
    return visit([]<class A>(const Csr<A>& csr) -> const GeneralTerms* {
      if constexpr (A::kGeneral) return &csr.terms;
      return nullptr;
    });
  }
  [[nodiscard]] std::uint64_t identity() const { return identity_; }

 private:
  ForEachArithmetic<std::variant, Csr> csr_;
  std::uint64_t identity_ = new_identity();
};

}  // namespace modcsa

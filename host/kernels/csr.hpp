#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <span>
#include <variant>

#include "kernels/arcs.hpp"
#include "kernels/sparse.hpp"
#include "modcsa/graph.hpp"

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

/// What rows can be made from: edges of which no two join the same nodes.
struct EdgeSource {
  std::span<const Edge> edges;
  std::span<const std::int64_t> weights;  ///< Empty if all are the same.
  std::int64_t same_weight;
  bool unit_masses;  ///< Or else a node's mass is its degree.
  bool oriented;     ///< Whether that has an out and an in part.
};

/// An immutable graph as the kernels see it, in whichever arithmetic it needs.
class SearchGraph {
 public:
  template <class A>
  explicit SearchGraph(Csr<A> csr) : nodes_(csr.nodes()), arcs_(csr.arcs.size()), csr_(std::move(csr)) {}
  /// One whose rows and masses `fill` makes when the host first needs them. A device makes its own.
  template <class A, class Fill>
  SearchGraph(Csr<A> empty, NodeId nodes, std::size_t arcs, const EdgeSource& source, Fill fill)
      : nodes_(nodes), arcs_(arcs), csr_(std::move(empty)), deferred_(std::make_unique<Deferred>()) {
    deferred_->source = source;
    deferred_->fill = [fill = std::move(fill)](AnyCsr& csr) { fill(std::get<Csr<A>>(csr)); };
  }

  template <class Visitor>
  decltype(auto) visit(Visitor&& visitor) const {
    return std::visit(std::forward<Visitor>(visitor), filled());
  }
  template <class A>
  [[nodiscard]] const Csr<A>& as() const {
    return std::get<Csr<A>>(filled());
  }
  /// Makes the rows now, so that the edges need not outlive the graph.
  void forget_edges() {
    static_cast<void>(filled());
    deferred_.reset();
  }

  // None of the rest makes the rows.
  template <class A>
  [[nodiscard]] bool is() const {
    return std::holds_alternative<Csr<A>>(csr_);
  }
  template <class A>
  [[nodiscard]] const typename A::Terms& terms() const {
    return std::get<Csr<A>>(csr_).terms;
  }
  /// Null unless it has a row of terms.
  [[nodiscard]] const GeneralTerms* general() const {
    if (is<Sparse>()) return &terms<Sparse>();
    return is<General>() ? &terms<General>() : nullptr;
  }
  [[nodiscard]] bool has_one_term() const { return general() == nullptr; }
  [[nodiscard]] NodeId nodes() const { return nodes_; }
  [[nodiscard]] std::size_t arcs() const { return arcs_; }
  [[nodiscard]] std::uint64_t identity() const { return identity_; }
  [[nodiscard]] const EdgeSource* edges() const { return deferred_ ? &deferred_->source : nullptr; }
  [[nodiscard]] bool has_rows() const { return !deferred_ || deferred_->done; }

 private:
  using AnyCsr = ForEachArithmetic<std::variant, Csr>;
  struct Deferred {
    EdgeSource source{};
    std::function<void(AnyCsr&)> fill;
    std::mutex guard;
    std::atomic<bool> done = false;
  };

  const AnyCsr& filled() const {  // NOLINT(modernize-use-nodiscard)
    if (has_rows()) return csr_;
    const std::scoped_lock lock(deferred_->guard);
    if (!deferred_->done) deferred_->fill(csr_);
    deferred_->done = true;
    return csr_;
  }

  NodeId nodes_;
  std::size_t arcs_;
  mutable AnyCsr csr_;
  std::unique_ptr<Deferred> deferred_;
  std::uint64_t identity_ = new_identity();
};

}  // namespace modcsa

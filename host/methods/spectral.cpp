// Newman's repeated bisection by the leading eigenvector of B restricted to a group, less its row sums on the
// diagonal, each split refined in the manner of Kernighan and Lin.
#include <deque>

#include "kernels/pieces.hpp"
#include "methods/driver.hpp"
#include "operators/lanczos.hpp"
#include "operators/mover.hpp"

namespace modcsa {
namespace {

class Spectral final : public Driver {
 public:
  Spectral(Context& context, Key key) : Spectral(context, key, components(context)) {}

  void step() override {
    if (!groups_.empty()) {
      bisect(groups_.front());
      groups_.pop_front();
    }
    mover_.offer();
  }
  [[nodiscard]] bool finished() const override { return groups_.empty(); }

 private:
  using Group = std::vector<NodeId>;

  Spectral(Context& context, Key key, const Partition& start)
      : context_(context),
        draws_(key),
        mover_(context, start.labels, context.graph.nodes() + 1),
        next_label_(start.count),
        groups_(start.count),
        position_(context.graph.nodes()) {
    for (NodeId node = 0; node < start.labels.size(); ++node) groups_[start.labels[node]].push_back(node);
  }

  static Partition components(const Context& context) {
    return connected_pieces(context.graph, context.init.empty()
                                               ? Partition{std::vector<Label>(context.graph.nodes()), 1}
                                               : context.init.partition);
  }

  /// B x within the group, in units of one stored weight.
  [[nodiscard]] Vector restricted_product(const Group& group, const Vector& x) const {
    const Csr<Wide>& graph = mover_.graph();
    const double repulsion =
        static_cast<double>(graph.terms.repulsion) / static_cast<double>(graph.terms.attraction);
    double out = 0;
    double in = 0;
    for (std::size_t at = 0; at < group.size(); ++at) {
      out += static_cast<double>(graph.masses[group[at]].out) * x[at];
      in += static_cast<double>(graph.masses[group[at]].in) * x[at];
    }
    Vector product(group.size());
    for (std::size_t at = 0; at < group.size(); ++at) {
      const DirectedMass mass = graph.masses[group[at]];
      product[at] = -repulsion * (static_cast<double>(mass.out) * in + static_cast<double>(mass.in) * out);
      for (const Arc<Wide> arc : graph.neighbours(group[at])) {
        if (mover_.labels()[arc.head] == mover_.labels()[group[at]])
          product[at] += static_cast<double>(arc.weight) * x[position_[arc.head]];
      }
    }
    return product;
  }

  void bisect(const Group& group) {
    if (group.size() < 2) return;
    for (NodeId at = 0; at < group.size(); ++at) position_[group[at]] = at;
    const Vector row_sums = restricted_product(group, Vector(group.size(), 1));
    const auto multiply = [&](const Vector& x) {
      if (group.size() > 1000) context_.poll();
      Vector product = restricted_product(group, x);
      for (std::size_t at = 0; at < x.size(); ++at) product[at] -= row_sums[at] * x[at];
      return product;
    };
    const Eigenpair leading =
        leading_eigenpair(group.size(), multiply, draws_.next(), 1e-5, context_.by_preset(4, 30, 200, 200));
    ++context_.record.evaluations;

    const Label sides[] = {mover_.labels()[group[0]], next_label_};
    const Score whole = mover_.score();
    for (std::size_t at = 0; at < group.size(); ++at) {
      if (leading.vector[at] < 0) mover_.move(group[at], sides[1]);
    }
    while (context_.parameter("kernighan-lin") != 0 && improve(group, sides)) ++context_.record.evaluations;
    if (mover_.score() <= whole) {
      for (const NodeId node : group) mover_.move(node, sides[0]);
      return;
    }
    ++next_label_;
    for (const Label side : sides) {
      Group& half = groups_.emplace_back();
      std::ranges::copy_if(group, std::back_inserter(half),
                           [&](NodeId node) { return mover_.labels()[node] == side; });
    }
  }

  /// One pass: each node flips once, the best first, and the best state on the way is kept. True if that
  /// gained.
  bool improve(const Group& group, const Label (&sides)[2]) {
    const auto& labels = mover_.labels();
    const auto other = [&](NodeId node) { return sides[labels[node] == sides[0] ? 1 : 0]; };
    std::vector<std::int64_t> links(group.size());  // To the other side, less those to its own.
    const auto each_inside = [&](NodeId node, const auto& visit) {
      for (const Arc<Wide> arc : mover_.graph().neighbours(node)) {
        if (labels[arc.head] == sides[0] || labels[arc.head] == sides[1])
          visit(position_[arc.head], labels[arc.head] == labels[node] ? -arc.weight : arc.weight);
      }
    };
    for (const NodeId node : group)
      each_inside(node, [&](NodeId at, std::int64_t link) { links[at] += link; });

    Group order = group;  // The flipped nodes come first.
    Score best = mover_.score();
    std::size_t kept = 0;
    std::size_t flipped = 0;
    const std::size_t patience = context_.by_preset<std::size_t>(20, 200, SIZE_MAX, SIZE_MAX);
    for (; flipped < order.size() && flipped - kept < patience; ++flipped) {
      if (group.size() > 1000) context_.poll();
      const auto gain = [&](NodeId node) { return mover_.gain(node, other(node), links[position_[node]]); };
      const auto rest = order.begin() + static_cast<std::ptrdiff_t>(flipped);
      std::iter_swap(rest, std::ranges::max_element(rest, order.end(), {}, gain));
      mover_.move(*rest, other(*rest));
      each_inside(*rest, [&](NodeId at, std::int64_t link) { links[at] += 2 * link; });
      if (mover_.score() > best) {
        best = mover_.score();
        kept = flipped + 1;
      }
    }
    for (std::size_t at = kept; at < flipped; ++at) mover_.move(order[at], other(order[at]));
    return kept > 0;
  }

  Context& context_;
  Draws draws_;
  Mover mover_;
  Label next_label_;
  std::deque<Group> groups_;
  std::vector<NodeId> position_;
};

}  // namespace

DriverPointer make_spectral(Context& context, Key key) {
  return std::make_unique<Spectral>(context, key);
}

}  // namespace modcsa

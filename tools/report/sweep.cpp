// The page of a sweep: plain SVG.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "report/parts.hpp"
#include "report/prose.hpp"

namespace modcsa::report {
namespace {

constexpr std::size_t kMarked = 5;
constexpr std::size_t kColumns = 10;
constexpr std::uint32_t kBands = 40;  ///< The communities beyond these share a band.

class SweepPage {
 public:
  explicit SweepPage(const Sweep& sweep)
      : parts_(sweep.partitions),
        plateaus_(sweep.plateaus),
        isolated_(sweep.isolated),
        low_(parts_.front().from > 0 ? parts_.front().from : parts_.front().to / 2) {}

  std::string counts() {
    const double most = count_of(std::ranges::max(parts_, {}, &SweptPartition::communities));
    const auto y_of = [&](double count) {
      return 290 - 260 * std::log(count) / std::log(std::max(most, 2.0));
    };
    add(R"(<svg id="counts" viewBox="0 0 1100 335" role="img" aria-label="Communities against resolution">)");
    for (const Plateau& part : first(kMarked)) {
      add(R"(<rect class="widest" x="{:.1f}" y="20" width="{:.1f}" height="270" fill="#fdeec2" stroke="#fff"/>)",
          x_of(part.from), x_of(part.to) - x_of(part.from));
      add(R"(<text x="{:.1f}" y="14" text-anchor="middle">{}</text>)", (x_of(part.from) + x_of(part.to)) / 2,
          part.communities);
    }
    for (const double tick : ticks(1, std::max(most, 2.0))) add_level(y_of(tick), tick);
    add_axis(308);
    add(R"(<path fill="none" stroke="#2f74c6" stroke-width="2" d="M60,{:.1f})",
        y_of(count_of(parts_.front())));
    for (const SweptPartition& part : parts_) add("V{:.1f}H{:.1f}", y_of(count_of(part)), x_of(part.to));
    add(R"("/></svg>)");
    return std::exchange(text_, {});
  }

  std::string savings(std::size_t recommended) {
    const double most = std::max(parts_[recommended].nats_saved, 1.0);
    // Losses are cut off, lest they flatten the peak.
    const double least =
        std::clamp(std::ranges::min(parts_, {}, &SweptPartition::nats_saved).nats_saved, -most / 2, 0.0);
    const auto y_of = [&](double nats) {
      return 220 - 200 * (std::max(nats, least) - least) / (most - least);
    };
    add(R"(<svg id="savings" viewBox="0 0 1100 265" role="img" aria-label="Nats saved against resolution">)");
    for (const double tick : {0.0, most / 2, most}) add_level(y_of(tick), std::round(tick));
    add_axis(238);
    add(R"(<path fill="none" stroke="#2f74c6" stroke-width="2" d="M60,{:.1f})",
        y_of(parts_.front().nats_saved));
    for (const SweptPartition& part : parts_) add("V{:.1f}H{:.1f}", y_of(part.nats_saved), x_of(part.to));
    const SweptPartition& best = parts_[recommended];
    add(R"("/><circle cx="{:.1f}" cy="{:.1f}" r="5" fill="#d9822b"/></svg>)",
        (x_of(best.from) + x_of(best.to)) / 2, y_of(best.nats_saved));
    return std::exchange(text_, {});
  }

  std::string table() {
    add("<table><tr><th>Column</th><th>From</th><th>To</th><th>Communities</th><th>Quality in the "
        "middle</th></tr>");
    for (const Plateau& plateau : first(kColumns)) {
      const SweptPartition& part = parts_[plateau.partition];
      add(R"(<tr><td style="border-left:0">partition_{}</td><td>{:.4g}</td><td>{:.4g}</td><td>{}</td><td>{:.6f}</td></tr>)",
          plateau.partition, plateau.from, plateau.to, plateau.communities,
          part.intercept - part.slope * (part.from + part.to) / 2);
    }
    return std::exchange(text_, {}) + "</table>";
  }

  std::string splits() {
    std::vector<Plateau> shown = first(kColumns);
    std::ranges::sort(shown, {}, &Plateau::from);
    add(R"(<svg id="splits" viewBox="0 0 1100 560" role="img" aria-label="How communities split">)");
    const double step = 1000.0 / static_cast<double>(std::max<std::size_t>(shown.size() - 1, 1));
    Column last;
    for (std::size_t place = 0; place < shown.size(); ++place) {
      const Plateau& part = shown[place];
      Column next = column_of(parts_[part.partition].membership, place > 0 ? &last : nullptr);
      const double x = 45 + step * static_cast<double>(place);
      if (place > 0) add_flows(last, next, x - step + 10, x);
      for (std::uint32_t band = 0; band <= kBands && next.sizes[band] > 0; ++band) {
        add(R"svg(<rect x="{:.1f}" y="{:.1f}" width="10" height="{:.2f}" fill="{}"><title>{}: {} nodes</title></rect>)svg",
            x, next.tops[band], height_of(next.sizes[band]), next.colours[band],
            band < kBands ? fmt::format("community {}", band) : "the others", next.sizes[band]);
      }
      add(R"(<text x="{0:.1f}" y="14" text-anchor="middle">{1:.3g} to {2:.3g}</text><text x="{0:.1f}" y="30" text-anchor="middle">{3}</text>)",
          x + 5, part.from, part.to, part.communities);
      last = std::move(next);
    }
    return std::exchange(text_, {}) + "</svg>";
  }

 private:
  [[nodiscard]] std::uint32_t count_of(const SweptPartition& part) const {
    return std::max(part.communities, isolated_ + 1) - isolated_;
  }
  struct Column {
    const Membership* membership = nullptr;
    std::vector<std::uint32_t> sizes = std::vector<std::uint32_t>(kBands + 1);
    std::vector<double> tops = std::vector<double>(kBands + 1);
    std::vector<std::string> colours = std::vector<std::string>(kBands + 1, "#b8bfca");
    std::vector<std::uint32_t> order;                                 ///< From the top.
    std::map<std::pair<std::uint32_t, std::uint32_t>, double> flows;  ///< From the column before.

    [[nodiscard]] std::uint32_t band_of(std::size_t node) const {
      return std::min((*membership)[node], kBands);
    }
  };

  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text_ += fmt::format(format, std::forward<Arguments>(arguments)...);
  }
  void add_level(double y, double value) {
    add(R"(<line x1="60" x2="1080" y1="{0:.1f}" y2="{0:.1f}" stroke="#e2e6ec"/><text x="52" y="{1:.1f}" text-anchor="end">{2:.0f}</text>)",
        y, y + 4, value);
  }
  void add_axis(int y) {
    for (const double tick : ticks(low_, parts_.back().to))
      add(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{:g}</text>)", x_of(tick), y, tick);
    add(R"(<text x="570" y="{}" text-anchor="middle">resolution</text>)", y + 20);
  }
  [[nodiscard]] double x_of(double resolution) const {
    return 60 + 1020 * std::log(std::max(resolution, low_) / low_) / std::log(parts_.back().to / low_);
  }
  [[nodiscard]] double height_of(double nodes) const {
    return 435 * nodes / static_cast<double>(parts_.front().membership.size());
  }
  [[nodiscard]] std::vector<Plateau> first(std::size_t count) const {
    return {plateaus_.begin(),
            plateaus_.begin() + static_cast<std::ptrdiff_t>(std::min(count, plateaus_.size()))};
  }

  /// 1, 2 and 5 times the powers of ten, or the two ends.
  static std::vector<double> ticks(double low, double high) {
    std::vector<double> values;
    for (int power = static_cast<int>(std::floor(std::log10(low))); power <= std::log10(high); ++power) {
      for (const double factor : {1, 2, 5}) {
        const double value = factor * std::pow(10.0, power);
        if (value >= low * 0.999 && value <= high * 1.001 && (factor == 1 || high / low < 1e5))
          values.push_back(value);
      }
    }
    return values.size() >= 2 ? values : std::vector{low, high};
  }

  /// A band lies where most of its nodes come from, and the largest heir keeps the colour.
  Column column_of(const Membership& membership, const Column* before) {
    Column column;
    column.membership = &membership;
    for (std::size_t node = 0; node < membership.size(); ++node) {
      ++column.sizes[column.band_of(node)];
      if (before != nullptr) ++column.flows[{before->band_of(node), column.band_of(node)}];
    }
    std::vector<std::pair<double, std::uint32_t>> source(kBands + 1);  // The largest flow into each band.
    for (const auto& [ends, nodes] : column.flows)
      source[ends.second] = std::max(source[ends.second], {nodes, ends.first});
    std::vector<bool> inherited(kBands + 1);
    inherited[kBands] = true;
    for (std::uint32_t band = 0; band <= kBands && column.sizes[band] > 0; ++band) {
      column.order.push_back(band);
      if (band == kBands) break;
      const bool heir = before != nullptr && !inherited[source[band].second];
      inherited[source[band].second] = true;
      column.colours[band] = heir ? before->colours[source[band].second]
                                  : fmt::format("hsl({} 62% 48%)", (212 + 137 * colours_++) % 360);
    }
    std::ranges::stable_sort(column.order, {}, [&](std::uint32_t band) {
      return band == kBands ? HUGE_VAL : before == nullptr ? 0 : before->tops[source[band].second];
    });
    double top = 40;
    for (const std::uint32_t band : column.order) {
      column.tops[band] = top;
      top += height_of(column.sizes[band]) + 80.0 / static_cast<double>(column.order.size());
    }
    return column;
  }

  void add_flows(const Column& from, const Column& to, double left, double right) {
    std::vector<double> leaving = from.tops;
    std::vector<double> arriving = to.tops;
    for (const std::uint32_t one : from.order) {
      for (const std::uint32_t other : to.order) {
        const auto flow = to.flows.find({one, other});
        if (flow == to.flows.end()) continue;
        const double height = height_of(flow->second);
        add(R"(<path d="M{0:.1f},{3:.1f}C{1:.1f},{3:.1f} {1:.1f},{4:.1f} {2:.1f},{4:.1f}v{5:.2f}C{1:.1f},{6:.1f} {1:.1f},{7:.1f} {0:.1f},{7:.1f}z" fill="{8}" opacity="0.4"/>)",
            left, (left + right) / 2, right, leaving[one], arriving[other], height, arriving[other] + height,
            leaving[one] + height, from.colours[one]);
        leaving[one] += height;
        arriving[other] += height;
      }
    }
  }

  const std::vector<SweptPartition>& parts_;
  const std::vector<Plateau>& plateaus_;
  std::uint32_t isolated_;
  double low_;
  int colours_ = 0;
  std::string text_;
};

}  // namespace

std::string render(const Sweep& sweep, const Options& options, const Heading& heading) {
  SweepPage parts(sweep);
  std::string text = top_of_page("Resolutions", heading,
                                 fmt::format("{} partitions from {} searches; stopped: {}.",
                                             sweep.partitions.size(), sweep.searches, name(sweep.stopped)));
  if (sweep.recommended) {
    text += "<h2>Nats saved against resolution</h2><p class=\"advice\">" + recommendation_of(sweep) +
            "</p><p>A saving cannot show that there are clusters: any nearest-neighbour graph has one.</p>" +
            parts.savings(*sweep.recommended);
  }
  text +=
      "<h2>Communities against resolution</h2><p>On a plateau the number of communities holds, and few nodes "
      "move. The widest plateaus are shaded.</p>" +
      parts.counts();
  text += "<h2>The widest plateaus</h2>" + parts.table();
  text +=
      "<h2>How communities split</h2><p>Those partitions, by rising resolution. Height is the number of "
      "nodes.</p>" +
      parts.splits();
  return text + end_of_page(fmt::format("We found the best partition at each resolution from {} to {}, {}",
                                        sweep.partitions.front().from, sweep.partitions.back().to,
                                        program_of(options)),
                            options, heading);
}

}  // namespace modcsa::report

#include "io/tables/plain_rows.hpp"

#include <bit>
#include <cmath>

#include "io/text/rows.hpp"
#include "io/text/shared_names.hpp"
#include "kernels/partition.hpp"
#include "support/parallel.hpp"

namespace modcsa::io {
namespace {

/// Takes the fields of whole lines, the last of which ends in '\n' too.
class Scanner {
 public:
  Scanner(std::string_view lines, char separator)
      : at_(lines.data()),
        end_(at_ + lines.size()),
        separator_(separator),
        also_(separator == kBlanks ? '\t' : separator) {}

  /// In its shortest form, since 7 and 007 are two names.
  bool number(std::uint32_t least, std::uint32_t most, std::uint32_t& result) {
    constexpr std::ptrdiff_t kMostDigits = 10;
    const char* const first = at_;
    std::uint64_t value = 0;
    for (unsigned digit = 0; (digit = static_cast<unsigned>(*at_ - '0')) <= 9; ++at_)
      value = 10 * value + digit;
    result = static_cast<std::uint32_t>(value - least);
    const std::ptrdiff_t digits = at_ - first;
    return digits > 0 && digits <= kMostDigits && (*first != '0' || digits == 1) && value >= least &&
           value <= most;
  }
  /// One that no reader would trim, unquote or take for a comment or a tuple.
  bool name(std::string_view& result) {
    const char* const first = at_;
    while (static_cast<unsigned char>(*at_) >= ' ' && *at_ != separator_) ++at_;
    result = {first, at_};
    const bool begins_well = is_letter(*first) || is_digit(*first) || (*first & 0x80) != 0;
    return begins_well && result.size() <= SharedNames::kLongestName && !result.ends_with(' ');
  }
  bool weight(bool takes_signs, double& result) {
    const std::string_view rest(at_, end_ - at_);
    const std::string_view field = rest.substr(0, rest.find('\n'));
    at_ += field.size();
    result = to_double(field).value_or(NAN);
    return std::isfinite(result) && (takes_signs || result >= 0);
  }
  bool separator() { return take(separator_) || take(also_); }
  bool take(char wanted) {
    if (*at_ != wanted) return false;
    ++at_;
    return true;
  }

 private:
  const char* at_;
  const char* end_;
  char separator_;
  char also_;
};

/// Whole lines, and the number of rows before them.
struct Share {
  std::string_view lines;
  std::size_t offset;  ///< Where they stand in the text.
  std::size_t first = 0;
  std::size_t count = 0;
};

/// `last` keeps the last line, with the line end that the file may lack.
std::vector<Share> shares_of(std::string_view text, std::string& last, int threads) {
  constexpr std::size_t kBytesOfShare = 1U << 19U;
  text = text.substr(0, text.find_last_not_of('\n') + 1);
  const std::size_t whole = text.rfind('\n') + 1;
  last = std::string(text.substr(whole)) + '\n';

  std::vector<Share> shares;
  for (text = text.substr(0, whole); !text.empty(); text.remove_prefix(shares.back().lines.size()))
    shares.push_back(
        {text.substr(0, text.find('\n', std::min(kBytesOfShare, text.size() - 1)) + 1), whole - text.size()});
  shares.push_back({last, whole});
  parallel_for(threads, shares.size(), [&](std::size_t index, int) {
    shares[index].count = Lines(shares[index].lines).most_left() - 1;
  });
  for (std::size_t index = 1; index < shares.size(); ++index)
    shares[index].first = shares[index - 1].first + shares[index - 1].count;
  return shares;
}

std::span<Label> ends_of(std::vector<Edge>& edges) {
  static_assert(sizeof(Edge) == 2 * sizeof(Label));
  return {reinterpret_cast<Label*>(edges.data()), 2 * edges.size()};
}

/// The rows of a text, on their way into a listing.
class RowReader {
 public:
  RowReader(std::string_view text, PlainRows rows, Listing& listing)
      : rows_(rows),
        listing_(listing),
        takes_signs_(listing.options.graph.negatives != Negatives::kRefuse),
        shares_(shares_of(text, last_, listing.threads)),
        count_(shares_.back().first + shares_.back().count),
        possible_(
            count_ <= std::min<std::size_t>(kMaxEdges, text.size() / 4 + 1) &&
            !(rows.weighted && (listing.options.graph.unweighted || !listing.options.decimal.empty()))) {}

  [[nodiscard]] std::size_t count() const { return count_; }

  /// `take_end(scanner, end, is_target)` reads one end. `finish(share, ends, edges)` makes a share's edges.
  template <class End, class TakeEnd, class Finish>
  bool read(const TakeEnd& take_end, const Finish& finish) {
    const auto take_row = [&](Scanner& scanner, End* ends, double* weight) {
      return take_end(scanner, ends[0], false) && scanner.separator() && take_end(scanner, ends[1], true) &&
             (!rows_.weighted || (scanner.separator() && scanner.weight(takes_signs_, *weight))) &&
             scanner.take('\n');
    };
    // The first row of each share tells most other files, before they cost any memory.
    const auto begins_well = [&](const Share& share) {
      Scanner scanner(share.lines, rows_.separator);
      End ends[2];
      double weight = 0;
      return take_row(scanner, ends, &weight);
    };
    if (!possible_ || !std::ranges::all_of(shares_, begins_well)) return false;
    resize_large(edges_, count_, listing_.threads);
    resize_large(weights_, rows_.weighted ? count_ : 0, listing_.threads);
    std::atomic<bool> plain = true;
    parallel_for(listing_.threads, shares_.size(), [&](std::size_t index, int) {
      const Share share = shares_[index];
      Scanner scanner(share.lines, rows_.separator);
      Scratch<End> ends(2 * share.count);
      bool good = plain;
      for (std::size_t row = 0; good && row < share.count; ++row)
        good = take_row(scanner, &ends[2 * row], rows_.weighted ? &weights_[share.first + row] : nullptr);
      if (!good || !finish(share, std::span(ends), ends_of(edges_).data() + 2 * share.first)) plain = false;
    });
    return plain;
  }

  void hand_over() {
    listing_.list.edges = std::move(edges_);
    listing_.gave_weights = rows_.weighted;
    if (std::ranges::any_of(weights_, [](double weight) { return weight != 1; }))
      listing_.list.weights = std::move(weights_);
  }

 private:
  PlainRows rows_;
  Listing& listing_;
  bool takes_signs_;
  std::string last_;
  std::vector<Share> shares_;
  std::size_t count_;
  bool possible_;
  std::vector<Edge> edges_;
  std::vector<double> weights_;
};

/// Numbers the ends, which are below `bound`, in the order of their first appearance. Calls note(node, end).
template <class Note>
void number_ends(Listing& listing, Label bound, const Note& note) {
  EdgeList& list = listing.list;
  Scratch<Label> nodes;
  list.nodes = renumber(ends_of(list.edges), bound, nodes, listing.threads);
  resize_large(list.names, list.nodes, listing.threads);
  parallel_each(listing.threads, nodes.size(), [&](std::size_t end) {
    if (nodes[end] != kNone) note(nodes[end], end);
  });
}

bool read_numbers(const std::array<FrameColumn, 2>& columns, Listing& listing) {
  const std::span ends = ends_of(listing.list.edges);
  // A small number stands for itself. The others are numbered on from there.
  std::unordered_map<std::int64_t, Label> numbers;
  std::vector<std::int64_t> large;
  Label bound = 0;
  for (std::size_t end = 0; end < ends.size(); ++end) {
    const std::optional<std::int64_t> value = columns[end % 2].whole(end / 2);
    if (!value) return false;
    ends[end] = static_cast<Label>(*value);
    if (static_cast<std::uint64_t>(*value) >= ends.size()) {
      const auto [entry, fresh] = numbers.try_emplace(*value, ends.size() + large.size());
      if (fresh) large.push_back(*value);
      ends[end] = entry->second;
    }
    bound = std::max(bound, ends[end] + 1);
  }
  number_ends(listing, bound, [&](Label node, std::size_t end) {
    listing.list.names[node] =
        end < ends.size() ? std::to_string(end) : std::to_string(large[end - ends.size()]);
  });
  return true;
}

bool read_names(std::array<FrameColumn, 2> columns, Listing& listing) {
  const std::span ends = ends_of(listing.list.edges);
  std::string text;
  text.reserve(columns[0].texts.size() + columns[1].texts.size());
  text.append(columns[0].texts).append(columns[1].texts);
  columns[1].texts = std::string_view(text).substr(columns[0].texts.size());
  columns[0].texts = text;
  std::atomic<bool> odd = false;
  for (std::size_t slots = std::bit_ceil(ends.size() / 8 + 1); slots <= kNone && !odd; slots *= 4) {
    SharedNames table(text, slots, listing.threads);
    std::atomic<bool> full = false;
    parallel_ranges(listing.threads, ends.size(), kLightGrain, [&](std::size_t first, std::size_t last, int) {
      Scratch<std::string_view> names(last - first);
      std::string unused;
      for (std::size_t end = first; end < last && !odd && !full; ++end) {
        const std::string_view name = names[end - first] = columns[end % 2].cell(end / 2, unused);
        if (name.empty() || name.size() > SharedNames::kLongestName) odd = true;
      }
      if (!odd && !full && !table.add(names, &ends[first])) full = true;
    });
    if (full || odd) continue;
    number_ends(listing, static_cast<Label>(slots),
                [&](Label node, std::size_t slot) { listing.list.names[node] = table.name(slot); });
    return true;
  }
  return false;
}

}  // namespace

bool read_plain_columns(const std::array<FrameColumn, 2>& columns, std::size_t rows, Listing& listing) {
  if (rows > kNone / 4 || columns[0].is_numeric() != columns[1].is_numeric()) return false;
  resize_large(listing.list.edges, rows, listing.threads);
  return columns[0].is_numeric() ? read_numbers(columns, listing) : read_names(columns, listing);
}

bool read_plain_rows(std::string_view text, PlainRows rows, Listing& listing) {
  RowReader reader(text, rows, listing);
  const auto take_end = [rows](Scanner& scanner, Label& end, bool is_target) {
    return scanner.number(rows.least, is_target ? rows.most.target : rows.most.source, end);
  };
  const auto finish = [](const Share&, std::span<Label> numbers, Label* ends) {
    std::ranges::copy(numbers, ends);
    return true;
  };
  if (!reader.read<Label>(take_end, finish)) return false;
  reader.hand_over();
  return true;
}

void name_by_numbers(Listing& listing) {
  const std::span ends = ends_of(listing.list.edges);
  Label highest = 0;
  parallel_ranges(listing.threads, ends.size(), 4 * kLightGrain,
                  [&](std::size_t begin, std::size_t end, int) {
                    raise_shared(highest, std::ranges::max(ends.subspan(begin, end - begin)));
                  });
  number_ends(listing, highest + 1, [&](Label node, std::size_t number) {
    listing.list.names[node] = fmt::format_int(number).c_str();
  });
}

std::vector<std::string_view> read_named_rows(std::string_view text, PlainRows rows, Listing& listing) {
  RowReader reader(text, rows, listing);
  // Most networks have several edges a node. The table grows for the others, up to four slots an end.
  const std::size_t most_slots = std::min<std::size_t>(16 * reader.count(), std::size_t{1} << 31U);
  std::atomic<bool> full = true;
  for (std::size_t slots = std::bit_ceil(reader.count() / 4); full.exchange(false) && slots <= most_slots;
       slots *= 4) {
    SharedNames table(text, slots, listing.threads);
    const auto take_end = [](Scanner& scanner, std::string_view& name, bool) { return scanner.name(name); };
    const auto finish = [&](const Share& share, std::span<std::string_view> names, Label* ends) {
      for (std::string_view& name : names)
        name = text.substr(share.offset + (name.data() - share.lines.data()), name.size());
      if (table.add(names, ends)) return true;
      full = true;
      return false;
    };
    if (!reader.read<std::string_view>(take_end, finish)) continue;
    reader.hand_over();
    Scratch<Label> slot_of(slots);
    number_ends(listing, static_cast<Label>(slots), [&](Label node, std::size_t slot) {
      listing.list.names[node] = table.name(slot);
      slot_of[node] = static_cast<Label>(slot);
    });
    std::vector<std::string_view> firsts(listing.list.nodes);
    parallel_each(listing.threads, firsts.size(),
                  [&](std::size_t node) { firsts[node] = table.name(slot_of[node]); });
    return firsts;
  }
  return {};
}

}  // namespace modcsa::io

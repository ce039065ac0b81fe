#include "io/tables/plain_rows.hpp"

#include <cmath>

#include "io/text/rows.hpp"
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
    shares.push_back({text.substr(0, text.find('\n', std::min(kBytesOfShare, text.size() - 1)) + 1)});
  shares.push_back({last});
  parallel_for(threads, shares.size(), [&](std::size_t index, int) {
    shares[index].count = Lines(shares[index].lines).most_left() - 1;
  });
  for (std::size_t index = 1; index < shares.size(); ++index)
    shares[index].first = shares[index - 1].first + shares[index - 1].count;
  return shares;
}

}  // namespace

bool read_plain_rows(std::string_view text, PlainRows rows, Listing& listing) {
  const ReadOptions& options = listing.options;
  if (rows.weighted && (options.graph.unweighted || !options.decimal.empty())) return false;
  const bool takes_signs = options.graph.negatives != Negatives::kRefuse;
  const auto take_row = [rows, takes_signs](Scanner& scanner, Edge& edge, double* weight) {
    return scanner.number(rows.least, rows.most.source, edge.source) && scanner.separator() &&
           scanner.number(rows.least, rows.most.target, edge.target) &&
           (!rows.weighted || (scanner.separator() && scanner.weight(takes_signs, *weight))) &&
           scanner.take('\n');
  };
  std::string last;
  const std::vector<Share> shares = shares_of(text, last, listing.threads);
  // The first row of each share tells most other files, before they cost any memory.
  for (const Share& share : shares) {
    Scanner scanner(share.lines, rows.separator);
    Edge edge{};
    double weight = 0;
    if (!take_row(scanner, edge, &weight)) return false;
  }
  const std::size_t count = shares.back().first + shares.back().count;
  if (count > std::min<std::size_t>(kMaxEdges, text.size() / 4 + 1)) return false;
  std::vector<Edge> edges;
  std::vector<double> weights;
  resize_large(edges, count, listing.threads);
  resize_large(weights, rows.weighted ? count : 0, listing.threads);
  std::atomic<bool> plain = true;
  parallel_for(listing.threads, shares.size(), [&](std::size_t index, int) {
    const Share share = shares[index];
    Scanner scanner(share.lines, rows.separator);
    bool good = plain;
    for (std::size_t row = share.first; good && row < share.first + share.count; ++row)
      good = take_row(scanner, edges[row], rows.weighted ? &weights[row] : nullptr);
    if (!good) plain = false;
  });
  if (!plain) return false;
  listing.list.edges = std::move(edges);
  listing.gave_weights = rows.weighted;
  if (std::ranges::any_of(weights, [](double weight) { return weight != 1; }))
    listing.list.weights = std::move(weights);
  return true;
}

void name_by_numbers(Listing& listing) {
  EdgeList& list = listing.list;
  static_assert(sizeof(Edge) == 2 * sizeof(Label));
  const std::span ends(reinterpret_cast<Label*>(list.edges.data()), 2 * list.edges.size());
  Label highest = 0;
  parallel_ranges(listing.threads, ends.size(), 4 * kLightGrain,
                  [&](std::size_t begin, std::size_t end, int) {
                    raise_shared(highest, std::ranges::max(ends.subspan(begin, end - begin)));
                  });
  Scratch<Label> nodes;
  list.nodes = renumber(ends, highest + 1, nodes, listing.threads);
  resize_large(list.names, list.nodes, listing.threads);
  parallel_each(listing.threads, nodes.size(), [&](std::size_t number) {
    if (nodes[number] != kNone) list.names[nodes[number]] = fmt::format_int(number).c_str();
  });
}

}  // namespace modcsa::io

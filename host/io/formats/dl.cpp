// UCINET's DL: keywords, and then matrices or lists, of one mode or two.
#include <map>
#include <utility>

#include "io/formats/all_formats.hpp"

namespace modcsa::io {
namespace {

class DlReader {
 public:
  DlReader(std::string_view text, Listing& listing) : lines_(text), listing_(listing) {}

  void read() {
    read_keywords();
    if (counts_[0] == 0)
      fail_at(lines_.number(), "the number of nodes, as in 'n=34', must come before the data");
    two_mode_ = counts_[1] > 0;
    if (!two_mode_) counts_[1] = counts_[0];
    if (!two_mode_ && labels_[0].names.empty()) labels_[0] = labels_[1];
    listing_.weight_origin = "the values";
    const std::size_t chosen =
        listing_.choose_member(std::vector<std::string>(std::min(matrices_, 1000U)), "matrices");
    for (std::size_t matrix = 0; matrix <= chosen; ++matrix) {
      listing_.list.edges.clear();
      listing_.list.weights.clear();
      layout_.find("list") != std::string::npos ? read_lists() : read_matrix();
    }
    const auto names_of = [&](int side) {
      return labels_[side].names.size() == counts_[side] ? labels_[side].names : std::vector<std::string>();
    };
    if (two_mode_) return listing_.declare_modes(counts_[0], counts_[1], names_of(0), names_of(1));
    // Nodes that no embedded label has named have no edge either.
    listing_.list.nodes = embedded_[0] ? static_cast<std::uint32_t>(labels_[0].names.size()) : counts_[0];
    listing_.list.names = embedded_[0] ? labels_[0].names : names_of(0);
  }

 private:
  /// Empty at the end of the line.
  std::string_view word_of_line() {
    line_.remove_prefix(std::min(line_.find_first_not_of(in_data_ ? " \t," : " \t,="), line_.size()));
    const bool quoted = line_.starts_with('"');
    const std::size_t end = std::min(
        quoted ? line_.find('"', 1) : line_.find_first_of(in_data_ ? " \t," : " \t,="), line_.size());
    const std::string_view word = line_.substr(quoted ? 1 : 0, end - (quoted ? 1 : 0));
    line_.remove_prefix(std::min(end + (quoted ? 1 : 0), line_.size()));
    return word;
  }
  std::string_view word() {
    std::string_view found = word_of_line();
    while (found.empty() && (!line_.empty() || lines_.next(line_))) found = word_of_line();
    return found;
  }
  std::string_view needed_word() {
    const std::string_view found = word();
    if (found.empty()) fail_at(lines_.number(), "the file ends too soon; it is cut short");
    return found;
  }
  [[nodiscard]] std::string peek() const { return lower(DlReader(Position{lines_, line_}, listing_).word()); }

  struct Position {
    Lines lines;
    std::string_view line;
  };
  DlReader(const Position& position, Listing& listing)
      : lines_(position.lines), listing_(listing), line_(position.line) {}

  void read_keywords() {
    NameTable ignored;
    NameTable* list = nullptr;  // That plain words go to.
    for (std::string_view given = needed_word();; given = needed_word()) {
      std::string key = lower(given);
      if (key == "data:" || (key == "data" && (list == nullptr || peek() == ":"))) break;
      const bool qualifies =
          (key == "row" || key == "col" || key == "column" || key == "level" || key == "matrix") &&
          peek().starts_with("labels");
      const int side = !qualifies ? -1 : key == "row" ? 0 : key[0] == 'c' ? 1 : 2;
      if (qualifies) key = lower(word());
      if ((key == "labels" || key == "labels:") && peek().starts_with("embed")) {
        word();
        for (const int each : {0, 1}) embedded_[each] = embedded_[each] || side < 0 || side == each;
        list = nullptr;
      } else if (key == "labels:" || (key == "labels" && (qualifies || list == nullptr))) {
        list = side == 2 ? &ignored : &labels_[std::max(side, 0)];
      } else if (list != nullptr && key != ":" &&
                 (list == &ignored || list->names.size() < counts_[counts_[1] > 0 ? list - labels_ : 0])) {
        list->intern(given);
      } else {
        read_setting(key);
      }
    }
    if (peek() == ":") word();
    in_data_ = true;
  }

  void read_setting(const std::string& key) {
    if (key == "n" || key == "nr" || key == "nc" || key == "nm") {
      listing_.declare_nodes(needed_word(), lines_.number());
      (key == "nm" ? matrices_ : counts_[key == "nc" ? 1 : 0]) = std::exchange(listing_.list.nodes, 0);
    } else if (key == "format") {
      const std::map<std::string, std::string> short_forms{
          {"fm", "fullmatrix"}, {"uh", "upperhalf"},  {"lh", "lowerhalf"}, {"el1", "edgelist1"},
          {"el2", "edgelist2"}, {"nl1", "nodelist1"}, {"nl2", "nodelist2"}};
      layout_ = lower(needed_word());
      if (short_forms.contains(layout_)) layout_ = short_forms.at(layout_);
      if (std::ranges::none_of(short_forms, [&](const auto& form) { return form.second == layout_; }))
        fail_at(lines_.number(), "the DL format {} is not read; export it as fullmatrix or edgelist1",
                shown(layout_));
    } else if (key == "diagonal") {
      diagonal_ = lower(needed_word()) != "absent";
    } else if (key != "dl" && key != ":") {
      fail_at(lines_.number(), "{} is not a DL keyword, or there are more labels than nodes", shown(key));
    }
  }

  std::uint32_t node(std::string_view name, int side) {
    if (!embedded_[side]) return Listing::index_below(counts_[side], name, lines_.number());
    const std::uint32_t index = labels_[two_mode_ ? side : 0].intern(name);
    if (name.empty() || index >= counts_[side])
      fail_at(lines_.number(), "the label {} is missing, or one more than there are nodes", shown(name));
    return index;
  }

  void add(std::uint32_t row, std::uint32_t column, double weight) {
    const bool both_ways = two_mode_ || layout_.ends_with("half");
    listing_.add(row, column + (two_mode_ ? counts_[0] : 0), weight,
                 both_ways ? Direction::kTwoWay : Direction::kOneWay);
  }

  void read_lists() {
    for (std::string_view first = word(); !first.empty() && first != "!" && first != "|"; first = word()) {
      const std::uint32_t source = node(first, 0);
      if (layout_.starts_with("node")) {
        for (std::string_view other = word_of_line(); !other.empty(); other = word_of_line())
          add(source, node(other, 1), 1);
      } else if (const std::string_view other = word_of_line(); !other.empty()) {
        const std::uint32_t target = node(other, 1);
        const std::string_view value = word_of_line();
        add(source, target, value.empty() ? 1 : listing_.weight(value, lines_.number()));
        if (!word_of_line().empty())
          fail_at(lines_.number(),
                  "an edge has two nodes and a weight at most; quote names that hold blanks");
      }
    }
  }

  void read_matrix() {
    std::vector<std::uint32_t> columns;
    while (embedded_[1] && columns.size() < counts_[1]) columns.push_back(node(needed_word(), 1));
    for (std::uint32_t row = 0; row < counts_[0]; ++row) {
      const std::uint32_t source = embedded_[0] ? node(needed_word(), 0) : row;
      const std::uint32_t end = layout_ == "lowerhalf" ? std::min(row + 1, counts_[1]) : counts_[1];
      for (std::uint32_t column = layout_ == "upperhalf" ? row : 0; column < end; ++column) {
        if (row == column && !diagonal_ && (!two_mode_ && counts_[0] > 1)) continue;
        const std::string_view value = needed_word();
        if (const double weight = listing_.cell(value, lines_.number(), row == column); weight != 0)
          add(source, embedded_[1] ? columns[column] : column, weight);
      }
    }
    if (matrices_ <= 1 && !word().empty())
      fail_at(lines_.number(), "there are more values than the matrix holds; correct n, or the format");
  }

  Lines lines_;
  Listing& listing_;
  std::string_view line_;
  std::string layout_ = "fullmatrix";
  std::uint32_t counts_[2] = {};
  std::uint32_t matrices_ = 1;
  NameTable labels_[2];
  bool embedded_[2] = {};
  bool diagonal_ = true;
  bool two_mode_ = false;
  bool in_data_ = false;
};

}  // namespace

bool announces_dl(std::string_view text, std::string_view /*path*/) {
  std::string head = lower(text.substr(0, 200));
  std::erase_if(head, [](char c) { return is_blank(c) || c == '\n' || c == ','; });
  return head.starts_with("dln=") || head.starts_with("dlnr=") || head.starts_with("dlnm=") ||
         head.starts_with("dlnc=") || head.starts_with("dlformat=") ||
         (lower(text.substr(0, 5)) == "dl n " &&
          lower(text.substr(0, 1U << 16U)).find("data") != std::string::npos);
}

void read_dl(std::string_view text, Listing& listing) {
  DlReader(text, listing).read();
}

Format dl_format() {
  return {.name = "dl",
          .read = read_dl,
          .announces = announces_dl,
          .extensions = {".dl"},
          .example = "dl n=3\ndata:\n0 1 0\n1 0 1\n0 1 0\n"};
}

}  // namespace modcsa::io

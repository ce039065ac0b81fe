// Pajek networks (.net), and the first network of a project (.paj).
#include <map>
#include <utility>

#include "io/formats/table.hpp"
#include "support/machine.hpp"

namespace modcsa::io {
namespace {

/// Whether a vertex, or an end of a link, is numbered 0.
bool counts_from_zero(std::string_view text) {
  Lines lines(text);
  int numbers = 0;  // At the start of each line of the section.
  bool declared = false;
  for (std::string_view line; lines.next_content(line);) {
    if (line.front() == '*') {
      const std::string keyword = lower(take_word(line));
      if (keyword == "*vertices" && std::exchange(declared, true)) return false;
      numbers = keyword == "*vertices"                                             ? 1
                : keyword == "*arcs" || keyword == "*edges" || keyword == "*links" ? 2
                                                                                   : 0;
      if (keyword == "*partition" || keyword == "*vector") return false;
      continue;
    }
    for (int place = 0; place < numbers; ++place) {
      if (take_word(line) == "0") return true;
    }
  }
  return false;
}

class PajekReader {
 public:
  PajekReader(std::string_view text, Listing& listing)
      : lines_(text), listing_(listing), base_(counts_from_zero(text) ? 0 : 1) {}

  void read() {
    listing_.weight_origin = "the line values";
    for (std::string_view line; lines_.next_content(line);) {
      if (line.front() == '*') {
        finish_matrix();
        if (!open_section(line.substr(1))) break;
      } else if (section_ == Section::kVertices) {
        read_vertex(line);
      } else if (section_ == Section::kMatrix) {
        read_cells(line);
      } else if (section_ != Section::kOther) {
        read_links(line);
      }
    }
    finish_matrix();
    if (!declared_) fail_at(lines_.number(), "there is no network: it starts with a *Vertices line");
    if (base_ == 0) listing_.notify("the vertices are counted from 0");
    if ((labels_.empty() && base_ == 1) || listing_.list.edges.empty()) return;
    require_memory(std::uint64_t{listing_.list.nodes} * 128, "naming the nodes");
    std::vector<std::string> names(listing_.list.nodes);
    for (std::uint32_t node = 0; node < names.size(); ++node) {
      const auto found = labels_.find(node);
      names[node] = found == labels_.end() ? std::to_string(node + base_) : std::move(found->second);
    }
    listing_.name_nodes(std::move(names));
  }

 private:
  enum class Section : std::uint8_t { kOther, kVertices, kPairs, kLists, kMatrix };

  /// False at the start of a second network.
  bool open_section(std::string_view line) {
    const std::string keyword = lower(take_word(line));
    section_ = Section::kOther;
    direction_ = keyword.starts_with("edge")                    ? Direction::kTwoWay
                 : keyword == "links" || keyword == "bipartite" ? Direction::kUnstated
                                                                : Direction::kOneWay;
    if (keyword == "network" || keyword == "vertices") {
      in_network_ = in_network_ || keyword == "network";
      if (in_network_ && declared_) {
        listing_.notify(
            fmt::format("line {}: the file holds more than one network; the first is read", lines_.number()));
        return false;
      }
      if (in_network_ && keyword == "vertices") declare(line);
    } else if (keyword == "arcs" || keyword == "edges" || keyword == "links") {
      section_ = Section::kPairs;
    } else if (keyword == "bipartite") {
      // Infomap names the first vertex of the second mode, and lists the links.
      section_ = Section::kPairs;
      if (declared_) set_first_mode(index(take_word(line)));
    } else if (keyword == "arcslist" || keyword == "edgeslist") {
      section_ = Section::kLists;
    } else if (keyword == "matrix") {
      section_ = Section::kMatrix;
      cell_ = 0;
    } else if (keyword == "partition" || keyword == "vector" || keyword == "permutation" ||
               keyword == "cluster" || keyword == "hierarchy") {
      in_network_ = false;
    } else {
      fail_at(lines_.number(),
              "*{} is not a Pajek section; expected *Vertices, *Arcs, *Edges, a list or *Matrix",
              shown(keyword));
    }
    if (section_ != Section::kOther && !declared_)
      fail_at(lines_.number(), "*Vertices must come before the links");
    return true;
  }

  void declare(std::string_view line) {
    listing_.declare_nodes(take_word(line), lines_.number());
    set_first_mode(to_count(take_word(line)).value_or(0));
    declared_ = true;
    section_ = Section::kVertices;
  }

  void set_first_mode(std::uint64_t count) {
    first_mode_ = count;
    if (first_mode_ > listing_.list.nodes)
      fail_at(lines_.number(), "the first mode has more vertices than the network");
    if (first_mode_ == listing_.list.nodes) first_mode_ = 0;
    listing_.two_mode = first_mode_ > 0;
    if (listing_.two_mode && listing_.options.graph.bipartite) {
      require_memory(listing_.list.nodes, "the modes of the nodes");
      listing_.list.modes.assign(first_mode_, 1);
      listing_.list.modes.resize(listing_.list.nodes, 2);
    }
  }

  [[nodiscard]] std::uint32_t index(std::string_view word) const {
    return listing_.index(word, lines_.number(), base_);
  }

  void read_vertex(std::string_view line) {
    const std::uint32_t node = index(take_word(line));
    line = trim(line);
    std::string label;
    if (line.starts_with('"')) {
      std::size_t at = 1;
      for (; at < line.size() && line[at] != '"'; ++at) {
        if (line.substr(at, 2) == "\\\"" && line.find('"', at + 2) != std::string::npos) ++at;
        label += line[at];
      }
      // Pajek itself ends an unclosed label with the line.
      for (at = 0; (at = label.find("&#34;", at)) != std::string::npos;) label.replace(at, 5, "\"");
    } else {
      label = take_word(line);
    }
    if (labels_.contains(node) && !std::exchange(listed_twice_, true))
      listing_.notify(fmt::format("line {}: vertex {} is listed twice, and takes its last label",
                                  lines_.number(), node + base_));
    if (!label.empty()) labels_[node] = std::move(label);
  }

  void read_links(std::string_view line) {
    std::string_view first = take_word(line);
    if (first.ends_with(':')) first = take_word(line);  // The number of a relation.
    const std::uint32_t source = index(first);
    if (section_ == Section::kLists) {
      for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
        listing_.add(source, index(word), 1, direction_);
      }
      return;
    }
    const std::uint32_t target = index(take_word(line));
    const std::string_view value = take_word(line);
    // Drawing attributes, such as "c Blue", and times in brackets may stand in the value's place.
    const bool absent = value.empty() || value.front() == '[' ||
                        (!to_real(value) && !line.empty() && is_letter(value.front()));
    listing_.add(source, target, absent ? 1 : listing_.weight(value, lines_.number()), direction_);
  }

  [[nodiscard]] std::uint64_t columns() const { return listing_.list.nodes - first_mode_; }
  [[nodiscard]] std::uint64_t cells() const {
    return columns() * (first_mode_ > 0 ? first_mode_ : columns());
  }

  void read_cells(std::string_view line) {
    for (auto word = take_word(line); !word.empty(); word = take_word(line), ++cell_) {
      if (cell_ == cells())
        fail_at(lines_.number(), "the matrix has more than its {} values; correct *Vertices", cells());
      if (const double weight = listing_.cell(word, lines_.number(), false); weight != 0) {
        listing_.add(static_cast<std::uint32_t>(cell_ / columns()),
                     static_cast<std::uint32_t>(first_mode_ + cell_ % columns()), weight,
                     first_mode_ > 0 ? Direction::kTwoWay : Direction::kOneWay);
      }
    }
  }

  void finish_matrix() const {
    if (section_ == Section::kMatrix && cell_ < cells()) {
      fail_at(lines_.number(), "{} matrix values promised, {} found; the file is cut short", cells(), cell_);
    }
  }

  Lines lines_;
  Listing& listing_;
  std::uint32_t base_;
  bool listed_twice_ = false;
  Section section_ = Section::kOther;
  Direction direction_ = Direction::kTwoWay;
  bool in_network_ = true;
  bool declared_ = false;
  std::uint64_t first_mode_ = 0;
  std::uint64_t cell_ = 0;
  std::map<std::uint32_t, std::string> labels_;
};

}  // namespace

bool announces_pajek(std::string_view text, std::string_view /*path*/) {
  const std::string first = first_content(text);
  return std::ranges::any_of(
      std::initializer_list<const char*>{"*vertices", "*network", "*partition", "*vector", "*arcs", "*edges"},
      [&](const char* keyword) { return first.starts_with(keyword); });
}

void read_pajek(std::string_view text, Listing& listing) {
  PajekReader(text, listing).read();
}

Format pajek_format() {
  return {.name = "pajek",
          .read = read_pajek,
          .announces = announces_pajek,
          .extensions = {".net", ".paj"},
          .example = "*Vertices 3\n*Edges\n1 2\n2 3\n"};
}

}  // namespace modcsa::io

// Pajek networks (.net), and projects of several (.paj).
#include <map>
#include <set>
#include <utility>

#include "io/formats/all_formats.hpp"
#include "support/machine.hpp"

namespace modcsa::io {
namespace {

/// Whether the section gives values to vertices, and is no part of a network.
bool holds_values(const std::string& keyword) {
  return keyword == "partition" || keyword == "vector" || keyword == "permutation" || keyword == "cluster" ||
         keyword == "hierarchy";
}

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

/// A network of the file, and one of its relations or all.
struct Part {
  std::string_view text;
  std::size_t lines_before;
  std::string relation{};  ///< Its number.
  std::vector<std::string>
      unchosen{};  ///< The names of all parts, if this is their union and none was chosen.
};

/// The number of the relation that a line names, as in "*Arcs :2" or "2: 5 7". Empty if it names none.
std::string_view relation_in(std::string_view& line) {
  std::string_view rest = line;
  const std::string_view word = take_word(rest);
  if (!word.starts_with(':') && !word.ends_with(':')) return "";
  line = rest;
  return word == ":" ? take_word(line) : word.substr(word.starts_with(':') ? 1 : 0, word.size() - 1);
}

std::string unquoted(std::string_view text) {
  std::string name(trim(text));
  std::erase(name, '"');
  return name;
}

/// The relations of one network, by their numbers, with their names.
std::map<std::string, std::string> relations_of(std::string_view text) {
  std::map<std::string, std::string> relations;
  Lines lines(text.find(':') == std::string::npos ? "" : text);
  for (std::string_view line; lines.next_content(line);) {
    const bool heading = line.front() == '*';
    if (heading) take_word(line);
    const std::string number(relation_in(line));
    if (to_count(number)) relations.emplace(number, heading && !trim(line).empty() ? unquoted(line) : number);
  }
  return relations;
}

Part choose_part(std::string_view text, Listing& listing) {
  std::vector<Part> networks{{text, 0}};
  std::vector<std::string> titles(1);
  bool declared = false;
  bool in_network = true;
  Lines lines(text);
  for (std::string_view line; lines.next_content(line);) {
    if (line.front() != '*') continue;
    const char* const start = line.data();
    const std::string keyword = lower(take_word(line));
    in_network = keyword == "*network" || (in_network && !holds_values(keyword.substr(1)));
    if (!in_network || (keyword != "*network" && keyword != "*vertices")) continue;
    if (declared) {
      networks.back().text.remove_suffix(text.size() - (start - text.data()));
      networks.push_back({text.substr(start - text.data()), lines.number() - 1});
      titles.emplace_back();
    }
    declared = keyword == "*vertices";
    if (!declared) titles.back() = unquoted(line);
  }
  std::vector<Part> parts;
  std::vector<std::string> names;
  for (std::size_t index = 0; index < networks.size(); ++index) {
    std::map<std::string, std::string> relations = relations_of(networks[index].text);
    const bool several = relations.size() > 1;
    if (!several) relations.clear();
    relations.emplace("", several ? "all" : titles[index]);
    for (const auto& [number, name] : relations) {
      parts.push_back({networks[index].text, networks[index].lines_before, number});
      names.push_back(several && networks.size() > 1 ? fmt::format("{} {}", index + 1, name) : name);
    }
  }
  if (networks.size() == 1 && parts.size() > 1 && listing.options.member.empty()) return {text, 0, "", names};
  return parts[listing.choose_member(names, "networks or relations")];
}

class PajekReader {
 public:
  PajekReader(const Part& part, Listing& listing)
      : lines_(part.text, part.lines_before),
        listing_(listing),
        base_(counts_from_zero(part.text) ? 0 : 1),
        wanted_(part.relation),
        unchosen_(part.unchosen) {}

  void read() {
    listing_.weight_origin = "the line values";
    for (std::string_view line; lines_.next_content(line);) {
      if (line.front() == '*') {
        finish_matrix();
        open_section(line.substr(1));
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
    if (!unchosen_.empty()) settle_relations();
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

  /// Relations that each reach under half of the vertices, as the lines of a railway do, can only be the
  /// parts of one network. Any other might be the network by itself.
  void settle_relations() {
    for (const auto& [relation, nodes] : reached_) {
      if (2 * nodes.size() >= listing_.list.nodes) listing_.choose_member(unchosen_, "relations");
    }
    listing_.notify("the relations are read as parts of one network (--member chooses one)");
  }

  void add(std::string_view relation, std::uint32_t source, std::uint32_t target, double weight,
           Direction direction) {
    if (!unchosen_.empty()) reached_[relation].insert({source, target});
    listing_.add(source, target, weight, direction);
  }

  void open_section(std::string_view line) {
    const std::string keyword = lower(take_word(line));
    section_ = Section::kOther;
    direction_ = keyword.starts_with("edge")                    ? Direction::kTwoWay
                 : keyword == "links" || keyword == "bipartite" ? Direction::kUnstated
                                                                : Direction::kOneWay;
    if (keyword == "network" || keyword == "vertices") {
      in_network_ = in_network_ || keyword == "network";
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
    } else if (holds_values(keyword)) {
      in_network_ = false;
    } else {
      fail_at(lines_.number(),
              "*{} is not a Pajek section; expected *Vertices, *Arcs, *Edges, a list or *Matrix, so export "
              "layers or states as a table of edges",
              shown(keyword));
    }
    if (section_ != Section::kOther && !declared_)
      fail_at(lines_.number(), "*Vertices must come before the links");
    relation_ = relation_in(line);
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

  [[nodiscard]] bool is_wanted(std::string_view relation) const {
    return wanted_.empty() || relation == wanted_;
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
    const std::string_view own = relation_in(line);
    const std::string_view relation = own.empty() ? relation_ : own;
    if (!is_wanted(relation)) return;
    const std::uint32_t source = index(take_word(line));
    if (section_ == Section::kLists) {
      for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
        add(relation, source, index(word.substr(word.starts_with('-') ? 1 : 0)), 1,
            direction_);  // As in igraph.
      }
      return;
    }
    const std::uint32_t target = index(take_word(line));
    const std::string_view value = take_word(line);
    // Drawing attributes, such as "c Blue", and times in brackets may stand in the value's place.
    const bool absent = value.empty() || value.front() == '[' ||
                        (!to_real(value) && !line.empty() && is_letter(value.front()));
    add(relation, source, target, absent ? 1 : listing_.weight(value, lines_.number()), direction_);
  }

  [[nodiscard]] std::uint64_t columns() const { return listing_.list.nodes - first_mode_; }
  [[nodiscard]] std::uint64_t cells() const {
    return columns() * (first_mode_ > 0 ? first_mode_ : columns());
  }

  void read_cells(std::string_view line) {
    for (auto word = take_word(line); !word.empty(); word = take_word(line), ++cell_) {
      if (cell_ == cells())
        fail_at(lines_.number(), "the matrix has more than its {} values; correct *Vertices", cells());
      if (const double weight = listing_.cell(word, lines_.number(), false);
          weight != 0 && is_wanted(relation_)) {
        add(relation_, static_cast<std::uint32_t>(cell_ / columns()),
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
  std::string wanted_;
  std::vector<std::string> unchosen_;
  std::map<std::string_view, std::set<std::uint32_t>> reached_;
  std::string_view relation_;  ///< Of the section.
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
      std::initializer_list<const char*>{"*vertices", "*network", "*partition", "*vector", "*arcs", "*edges",
                                         "*multi", "*intra", "*inter", "*states", "*links"},
      [&](const char* keyword) { return first.starts_with(keyword); });
}

void read_pajek(std::string_view text, Listing& listing) {
  PajekReader(choose_part(text, listing), listing).read();
}

Format pajek_format() {
  return {.name = "pajek",
          .read = read_pajek,
          .announces = announces_pajek,
          .extensions = {".net", ".paj"},
          .example = "*Vertices 3\n*Edges\n1 2\n2 3\n"};
}

}  // namespace modcsa::io

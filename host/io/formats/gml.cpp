// GML: nested lists of keys and values.
#include <algorithm>

#include "io/bytes/entities.hpp"
#include "io/formats/all_formats.hpp"
#include "io/formats/attributed.hpp"

namespace modcsa::io {
namespace {

/// Whether "graph [" stands outside comments and quotes, with only keys and their values before it.
bool opens_gml_graph(std::string_view head) {
  std::string_view key;
  for (std::size_t at = 0; (at = head.find_first_not_of(" \t\n", at)) != std::string::npos;) {
    if (head[at] == '#' || head[at] == '%') {
      at = head.find('\n', at);
      continue;
    }
    if (key == "graph" && head[at] == '[') return true;
    const std::size_t end = head[at] == '"' ? head.find('"', at + 1) : head.find_first_of(" \t\n[", at + 1);
    if (end == std::string::npos || (key.empty() && (head[at] < 'a' || head[at] > 'z'))) return false;
    key = key.empty() ? head.substr(at, end - at) : "";
    at = head[at] == '"' ? end + 1 : end;
  }
  return false;
}

class GmlReader {
 public:
  GmlReader(std::string_view text, Listing& listing) : rest_(text), listing_(listing), graph_(listing) {}

  void read() {
    for (auto key = token(); !key.empty(); key = token()) {
      if (key == "]") {
        close();
        continue;
      }
      const auto value = token();
      if (key == "[" || value.empty() || value == "]")
        fail_at(line_, "{} lacks its value or key; the file is damaged or cut short", shown(key));
      if (value == "[") {
        open(lower(key));
      } else if (inside("node") || inside("edge")) {
        fields_.emplace_back(key, value.starts_with('"') ? decode_entities(value.substr(1, value.size() - 2))
                                                         : std::string(value));
      } else if (chosen_ && path_.size() == 1 && lower(key) == "directed") {
        directed_ = value != "0";
      }
    }
    if (!path_.empty())
      fail_at(line_, "the list {} is never closed; the file is cut short", shown(path_.back()));
    if (graphs_ == 0) fail_at(line_, "there is no 'graph [ ... ]' list; --format names another format");
    listing_.choose_member(std::vector<std::string>(graphs_), "graphs");
    graph_.finish(directed_ ? Direction::kOneWay : Direction::kTwoWay, true);
  }

 private:
  std::string_view token() {
    while (!rest_.empty() && (is_blank(rest_[0]) || rest_[0] == '\n' || rest_[0] == '#')) {
      line_ += rest_[0] == '\n' ? 1 : 0;
      rest_.remove_prefix(rest_[0] == '#' ? std::min(rest_.find('\n'), rest_.size()) : 1);
    }
    std::size_t length = std::max<std::size_t>(1, rest_.find_first_of(" \t\n[]\""));
    if (rest_.starts_with('"')) {
      length = rest_.find('"', 1) + 1;
      if (length == 0) fail_at(line_, "a closing quote is missing; the file is cut short");
      line_ += Lines(rest_.substr(0, length)).most_left() - 1;
    }
    const auto word = rest_.substr(0, length);
    rest_.remove_prefix(word.size());
    return word;
  }

  [[nodiscard]] bool inside(std::string_view item) const {
    return chosen_ && path_.size() == 2 && path_[0] == "graph" && path_[1] == item;
  }

  void open(std::string key) {
    if (path_.size() == kMaxNesting) fail_at(line_, "lists nest deeper than the limit of {}", kMaxNesting);
    if (path_.empty()) chosen_ = key == "graph" && listing_.is_chosen("", graphs_++);
    path_.push_back(std::move(key));
    if (path_.size() == 2) item_line_ = line_;
  }

  std::string take(std::string_view key) {
    const auto found =
        std::ranges::find_if(fields_, [&](const auto& field) { return lower(field.first) == key; });
    if (found == fields_.end()) fail_at(item_line_, "the {} has no {}", path_.back(), key);
    std::string value = std::move(found->second);
    fields_.erase(found);
    return value;
  }

  void close() {
    if (path_.empty()) fail_at(line_, "a ']' closes no list");
    if (inside("node")) {
      // A node that no edge names needs no id.
      const bool has_id =
          std::ranges::any_of(fields_, [](const auto& field) { return lower(field.first) == "id"; });
      ++nodes_;
      graph_.add_node(has_id ? take("id") : fmt::format("node {} (no id)", nodes_), item_line_);
      // The label is the name here, whatever other attributes say.
      const bool labelled =
          std::ranges::any_of(fields_, [](const auto& field) { return field.first == "label"; });
      for (const auto& [key, value] : fields_) {
        if (!labelled || key == "label" || key == "bipartite" || key == "type") {
          graph_.node_attribute(key, value);
        } else {
          graph_.keep_node_attribute(key, value);
        }
      }
    } else if (inside("edge")) {
      const std::string source = take("source");
      graph_.add_edge(source, take("target"), Direction::kUnstated, item_line_);
      for (const auto& [key, value] : fields_) {
        if (key != "id" && key != "key") graph_.edge_attribute(key, value);
      }
    }
    if (path_.size() == 2) fields_.clear();
    path_.pop_back();
  }

  std::string_view rest_;
  Listing& listing_;
  std::size_t line_ = 1;
  std::size_t item_line_ = 1;
  std::size_t nodes_ = 0;
  std::size_t graphs_ = 0;
  bool chosen_ = false;
  bool directed_ = false;
  std::vector<std::string> path_;
  std::vector<std::pair<std::string_view, std::string>> fields_;
  AttributedGraph graph_;
};

}  // namespace

bool announces_gml(std::string_view text, std::string_view /*path*/) {
  return opens_gml_graph(lower(text.substr(0, 1U << 16U)));
}

void read_gml(std::string_view text, Listing& listing) {
  GmlReader(text, listing).read();
}

Format gml_format() {
  return {.name = "gml",
          .read = read_gml,
          .announces = announces_gml,
          .has_attributes = true,
          .extensions = {".gml"},
          .example =
              "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] "
              "edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]"};
}

}  // namespace modcsa::io

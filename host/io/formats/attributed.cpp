#include "io/formats/attributed.hpp"

#include <algorithm>

namespace modcsa::io {

void AttributedGraph::add_node(std::string_view id, std::size_t line) {
  declared_.push_back(ids_.intern(id));
  lines_.push_back(line);
  last_node_ = labels_.size();
  labels_.emplace_back();
}

void AttributedGraph::mention_node(std::string_view id, std::size_t line) {
  if (!ids_.contains(id)) add_node(id, line);
  last_node_ = ids_.intern(id);
}

void AttributedGraph::keep_node_attribute(std::string_view key, std::string_view value) {
  if (labels_.empty() || (key == "id" && value == ids_.names[declared_[last_node_]])) return;
  listing_.keep(listing_.attributes.of_nodes, key, value, last_node_, last_node_ + 1);
}

void AttributedGraph::node_default(std::string_view key, std::string_view value) {
  if (Attribute* const kept = listing_.kept_attribute(listing_.attributes.of_nodes, key))
    kept->fallback = value;
}

void AttributedGraph::node_attribute(std::string_view key, std::string_view value) {
  keep_node_attribute(key, value);
  const std::string word = lower(key);
  if (!labels_.empty() && (word == "name" || (word == "label" && labels_[last_node_].empty())))
    labels_[last_node_] = value;
  if (labels_.empty() || (word != "bipartite" && word != "type")) return;
  const std::string flag = lower(trim(value));
  std::vector<std::uint8_t>& modes = modes_[word];
  modes.resize(labels_.size());
  modes[last_node_] = flag == "false" || to_real(flag) == 0.0  ? 1
                      : flag == "true" || to_real(flag) == 1.0 ? 2
                                                               : 0;
}

void AttributedGraph::add_edge(std::string_view source, std::string_view target, Direction direction,
                               std::size_t line) {
  links_.push_back({{ids_.intern(source), ids_.intern(target)}, direction, line});
}

void AttributedGraph::edge_id(std::string_view id) {
  if (!listing_.options.keep_attributes || id.empty()) return;
  edge_ids_.resize(links_.size());
  edge_ids_.back() = id;
}

void AttributedGraph::edge_attribute(std::string_view key, std::string_view value) {
  if (links_.empty()) return;
  auto& values = columns_[std::string(key)].values;
  if (!values.empty() && values.back().first + 1 == links_.size()) values.pop_back();
  values.emplace_back(links_.size() - 1, trim(value));
}

const AttributedGraph::Column* AttributedGraph::choose_weights(Listing& listing) const {
  const std::string& wanted = listing.options.weight;
  if (wanted == "none") return nullptr;
  const Column* chosen = nullptr;
  int best = 0;
  std::string numeric;
  for (const auto& [name, column] : columns_) {
    if (&column == choose_layers(listing.options.layer)) continue;
    if (column.values.empty() && lower(name) == "weight" && name != "weight" && columns_.contains("weight"))
      continue;
    const auto filled =
        std::ranges::find_if(column.values, [](const auto& cell) { return !cell.second.empty(); });
    const bool numbers = filled != column.values.end() && to_number(filled->second);
    if (numbers) numeric += (numeric.empty() ? "" : ", ") + shown(name);
    int rank = wanted.empty()
                   ? weight_rank(name)
                   : static_cast<int>(lower(name) == lower(wanted)) + static_cast<int>(name == wanted);
    if (wanted.empty() && rank == 1 && !numbers) rank = 0;
    if (rank <= best) continue;
    best = rank;
    chosen = &column;
    listing.weight_origin = "attribute " + shown(name);
  }
  if (chosen == nullptr && !wanted.empty()) {
    throw Error(fmt::format("no edge has the attribute {} that --weight names; {}choose a numeric one: {}",
                            shown(wanted), did_you_mean(wanted, names()),
                            numeric.empty() ? "none" : numeric));
  }
  if (chosen == nullptr && !numeric.empty() && !listing.options.graph.unweighted) {
    listing.notify(fmt::format("edge attributes not read as weights: {} (--weight chooses one)", numeric));
  }
  return chosen;
}

const AttributedGraph::Column* AttributedGraph::choose_layers(const std::string& wanted) const {
  if (wanted.empty()) return nullptr;
  if (columns_.contains(wanted)) return &columns_.at(wanted);
  for (const auto& [name, column] : columns_) {
    if (lower(name) == lower(wanted)) return &column;
  }
  throw Error(fmt::format("no edge has the attribute {} that --layer names; {}choose from {}", shown(wanted),
                          did_you_mean(wanted, names()), shown(fmt::format("{}", fmt::join(names(), ", ")))));
}

std::vector<std::string> AttributedGraph::names() const {
  std::vector<std::string> names;
  names.reserve(columns_.size());
  for (const auto& [name, column] : columns_) names.push_back(name);
  return names;
}

void AttributedGraph::take_modes(Listing& listing) const {
  for (const auto& [name, modes] : modes_) {
    if (modes.size() != declared_.size() || std::ranges::count(modes, 0) > 0) continue;
    listing.list.modes = modes;
    listing.two_mode = std::ranges::all_of(listing.list.edges, [&](Edge edge) {
      return listing.list.modes[edge.source] != listing.list.modes[edge.target];
    });
    return;
  }
}

void AttributedGraph::keep_edge_attributes(const std::vector<std::size_t>& firsts) {
  Attributes& kept = listing_.attributes;
  for (const auto& [name, column] : columns_) {
    if (name == "source" || name == "target") continue;
    for (const auto& [link, value] : column.values)
      listing_.keep(kept.of_edges, name, value, firsts[link], firsts[link + 1]);
    if (Attribute* const attribute = column.fallback ? listing_.kept_attribute(kept.of_edges, name) : nullptr)
      attribute->fallback = column.fallback;
  }
  kept.edge_ids.resize(firsts[edge_ids_.size()]);
  for (std::size_t link = 0; link < edge_ids_.size(); ++link)
    kept.edge_ids[firsts[link]] = std::move(edge_ids_[link]);
}

void AttributedGraph::give_types() const {
  for (const bool of_edges : {false, true}) {
    for (Attribute& attribute : of_edges ? listing_.attributes.of_edges : listing_.attributes.of_nodes) {
      const auto declared = types_.find({of_edges, attribute.name});
      if (declared == types_.end()) continue;
      const std::string& type = declared->second;
      const bool known =
          type == "boolean" || type == "int" || type == "long" || type == "float" || type == "double";
      attribute.type = known ? type : type == "integer" ? "int" : "string";
    }
  }
}

void AttributedGraph::finish(Direction usual, bool always_label) {
  Listing& listing = listing_;
  constexpr std::uint32_t kUndeclared = UINT32_MAX;
  std::vector<std::uint32_t> index(ids_.names.size(), kUndeclared);
  for (std::uint32_t node = 0; node < declared_.size(); ++node) {
    if (index[declared_[node]] != kUndeclared)
      fail_at(lines_[node], "the node id {} is declared twice; give each node its own",
              shown(ids_.names[declared_[node]]));
    index[declared_[node]] = node;
  }
  listing.list.nodes = static_cast<std::uint32_t>(declared_.size());
  const Column* const weights = choose_weights(listing);
  const Column* const layers = choose_layers(listing.options.layer);
  std::size_t next_weight = 0;
  std::size_t next_layer = 0;
  std::vector<std::size_t> firsts{0};
  for (std::size_t at = 0; at < links_.size(); ++at) {
    const auto [edge, direction, line] = links_[at];
    for (const std::uint32_t id : {edge.source, edge.target}) {
      if (index[id] == kUndeclared)
        fail_at(line, "the edge names {}, which is not a declared node", shown(ids_.names[id]));
    }
    const double weight = weights == nullptr ? 1 : listing.weight(weights->at(at, next_weight, "1"), line);
    listing.add(index[edge.source], index[edge.target], weight,
                direction == Direction::kUnstated ? usual : direction);
    if (layers != nullptr) listing.end_layer(layers->at(at, next_layer, ""), line);
    if (listing.options.keep_attributes) firsts.push_back(listing.list.edges.size());
  }
  if (listing.options.keep_attributes) keep_edge_attributes(firsts);
  give_types();
  take_modes(listing);
  const bool serial = std::ranges::all_of(ids_.names, [](std::string_view id) {
    return to_real(id.substr(id.starts_with('n') ? 1 : 0)).has_value();
  });
  const bool labelled = (always_label || serial) && listing.name_nodes(std::move(labels_));
  if (labelled && (always_label || !listing.options.keep_attributes)) return;
  std::vector<std::string>& ids = labelled ? listing.attributes.node_ids : listing.list.names;
  for (const std::uint32_t id : declared_) ids.push_back(std::move(ids_.names[id]));
}

}  // namespace modcsa::io

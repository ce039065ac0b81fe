#include <algorithm>
#include <filesystem>

#include "io/formats/all_formats.hpp"
#include "io/formats/members.hpp"
#include "support/strings.hpp"

namespace modcsa::io {
namespace {

bool has_extension(const std::string& name, const std::vector<std::string_view>& extensions) {
  return std::ranges::count(extensions, lower(std::filesystem::path(name).extension().string())) > 0;
}

bool is_aside(const std::string& name) {
  const std::string file = lower(std::filesystem::path(name).filename().string());
  const auto begins = [&](const char* start) { return file.starts_with(start); };
  return name.starts_with("__MACOSX/") ||
         std::ranges::any_of(
             std::initializer_list<const char*>{".", "readme", "license", "licence", "meta.", "ent.", "rel."},
             begins) ||
         has_extension(name, {".md", ".pdf", ".html", ".htm", ".png", ".jpg", ".svg", ".bib", ".py", ".r",
                              ".m", ".doc", ".docx"});
}

bool has_graph_extension(const std::string& name) {
  return std::ranges::any_of(all_formats(),
                             [&](const Format& format) { return has_extension(name, format.extensions); });
}

/// Whether its name says that it describes the nodes, or the graph of the same name.
bool is_companion(const std::string& name, const std::vector<std::string>& names) {
  const std::filesystem::path path(name);
  const auto has = [stem = lower(path.stem().string())](const char* word) {
    return stem.find(word) != std::string::npos;
  };
  const auto is_its_graph = [&](const std::string& other) {
    return std::filesystem::path(other).replace_extension(".txt") == path && has_graph_extension(other);
  };
  const std::initializer_list<const char*> words{"node",    "vertices", "attribute", "label",
                                                 "feature", "note",     "info"};
  return !has_graph_extension(name) && !has("edge") && !has("link") &&
         (std::ranges::any_of(words, has) ||
          (names.size() < 100 && std::ranges::any_of(names, is_its_graph)));
}

bool is_main_file(const std::string& name) {
  const std::filesystem::path path(name);
  return path.filename().string().starts_with("out.") ||
         (path.extension() == ".mtx" && path.stem() == path.parent_path().filename());
}

}  // namespace

std::vector<std::string> likely_graphs(const std::vector<std::string>& names) {
  std::vector<std::string> found = names;
  std::erase_if(found, is_aside);
  std::vector<std::string> main;
  std::ranges::copy_if(found, std::back_inserter(main), is_main_file);
  // A collection holds several main files, and someone's own folder may hold other graphs beside one that is
  // named like it.
  const auto belongs = [&](const std::string& name) {
    const std::filesystem::path path(main.front());
    return name == main.front() || path.filename().string().starts_with("out.") ||
           name.starts_with((path.parent_path() / path.stem()).string() + "_");
  };
  if (main.size() > 1 || (main.size() == 1 && std::ranges::all_of(found, belongs))) return main;
  std::vector<std::string> others = found;
  std::erase_if(others, [&](const std::string& name) { return is_companion(name, found); });
  return others.empty() ? found : others;
}

}  // namespace modcsa::io

// Unpacks a file, hands it to the reader of its format, and makes the graph.
#include <algorithm>
#include <utility>

#include "graph/builder.hpp"
#include "io/bytes/archives.hpp"
#include "io/bytes/decode.hpp"
#include "io/formats/detect.hpp"
#include "io/formats/members.hpp"
#include "support/machine.hpp"

namespace modcsa {
namespace io {
namespace {

std::string hint_of(const std::string& path) {
  std::string hint = lower(path);
  for (const std::string_view packing : {".gz", ".xz", ".zst", ".bz2"}) {
    if (hint.ends_with(packing)) hint.resize(hint.size() - packing.size());
  }
  return hint;
}

GraphFile parse_file(std::string bytes, const Format* format, const std::string& path, ReadOptions options) {
  Listing listing(options);
  std::optional<Detected> text;
  if (format == nullptr) {
    bytes = decode(std::move(bytes), options.encoding, listing.threads);
    format = &text.emplace(bytes, hint_of(path), options).format();
  }
  check_options(*format, options);
  text ? text->read(listing) : format->read(bytes, listing);
  if (!options.member.empty() && !format->binary && !listing.took_member)
    throw UsageError(
        "--member chooses among the files of an archive, or the sheets, arrays, graphs or relations of a "
        "file, and this has none");
  std::string().swap(bytes);
  return make_graph(listing, *format);
}

GraphFile parse_packed(std::string bytes, const std::string& path, const ReadOptions& options, int depth);

GraphFile parse_archive(const std::string& archive, ReadOptions options, int depth) {
  const std::vector<std::string> all = members_of(archive);
  const std::string wanted = std::exchange(options.member, "");
  std::vector<std::string> names = wanted.empty() ? likely_graphs(all) : all;
  if (std::ranges::count(names, wanted) > 0) names = {wanted};
  std::erase_if(names, [&](const std::string& name) {
    return !wanted.empty() && name != wanted && !name.ends_with('/' + wanted);
  });
  if (all.empty()) throw Error("the archive is empty");
  if (names.empty())
    ask_for_member(wanted.empty() ? "no file of the archive looks like a graph"
                                  : "--member names none of the archive's files",
                   all);
  if (names.size() > 1) ask_for_member("the archive holds several files that may be the graph", names);
  const std::string& name = names.front();
  if (wanted.empty() && all.size() > 1 && options.graph.notify)
    options.graph.notify(fmt::format("{} is read, of the archive's {} files (--member chooses another)",
                                     shown(name), all.size()));
  return naming_file(shown(name),
                     [&] { return parse_packed(extract(archive, name), name, options, depth + 1); });
}

GraphFile parse_packed(std::string bytes, const std::string& path, const ReadOptions& options, int depth) {
  constexpr int kMostNested = 2;
  bytes = decompressed(std::move(bytes));
  if ((bytes.starts_with("PAR1") && bytes.ends_with("PAR1")) ||
      (bytes.starts_with("ARROW1") && bytes.ends_with("ARROW1"))) {
    throw Error(
        fmt::format("Parquet and Arrow files are read by the Python package, with pyarrow: "
                    "modcsa.find_communities({:?}).to_frame().to_csv(\"partition.csv\", index=False)",
                    path));
  }
  const Format* const binary = detect_binary(bytes);
  if (binary != nullptr || !is_archive(bytes)) return parse_file(std::move(bytes), binary, path, options);
  if (depth == kMostNested)
    throw Error(fmt::format("archives nest deeper than the limit of {}", kMostNested));
  return parse_archive(bytes, options, depth);
}

}  // namespace

GraphFile parse_graph(std::string bytes, const std::string& path, const ReadOptions& options) {
  return parse_packed(std::move(bytes), path, options, 0);
}

}  // namespace io

GraphFile read_graph(const std::string& path, const ReadOptions& options) {
  validate(options.graph, !options.layer.empty());
  io::check_table_options(options);
  if (!options.format.empty()) io::find_format(lower(options.format), io::all_formats());
  return naming_file(path, [&] {
    return io::parse_graph(read_bytes(path, threads_or_all(options.graph.threads)), path, options);
  });
}

}  // namespace modcsa

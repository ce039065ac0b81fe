#include "search/checkpoint.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>

#include "graph/strata.hpp"
#include "search/options.hpp"
#include "support/archive.hpp"
#include "support/gzip.hpp"
#include "support/input.hpp"
#include "support/output.hpp"
#include "support/random.hpp"

namespace modcsa {
namespace {

constexpr std::string_view kMagic = "MODCSA-CHECKPOINT\n";

/// CRC-32, as gzip has it.
std::string checksum(std::string_view bytes) {
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    table[byte] = byte;
    for (int bit = 0; bit < 8; ++bit) table[byte] = (table[byte] >> 1U) ^ (table[byte] % 2 * 0xEDB88320U);
  }
  std::uint32_t remainder = ~0U;
  for (const unsigned char byte : bytes) remainder = table[(remainder ^ byte) & 0xFFU] ^ (remainder >> 8U);
  return fmt::format("{:08x}", ~remainder);
}

std::uint64_t fingerprint(const Graph& graph) {
  Key print = Key{graph.nodes()}[graph.directed() ? 1 : 0];
  for (std::size_t index = 0; index < graph.edges().size(); ++index) {
    print = print[graph.edges()[index].source][graph.edges()[index].target]
                 [std::bit_cast<std::uint64_t>(graph.weight(index))];
  }
  if (graph.bipartite() || !is_one_stratum(graph)) {
    print = print[static_cast<std::uint64_t>(graph.negatives())][graph.bipartite() ? 1 : 0]
                 [std::bit_cast<std::uint64_t>(graph.coupling())];
    for (std::size_t index = 0; index < graph.edges().size(); ++index)
      print = print[graph.layer_of_edge(index)];
    for (const Edge link : graph.links()) print = print[link.source][link.target];
  }
  return print.bits;
}

std::string describe(const char* option, const Membership& labels) {
  Key print{0};
  for (const std::uint32_t label : labels) print = print[label];
  return labels.empty() ? "" : fmt::format(" {} <{:016x}>", option, print.bits);
}

/// The options that shape the search, as a user would type them.
std::string describe(const Options& options) {
  std::string text = fmt::format("--method {} --preset {} --seed {} --runs {} --objective {} --resolution {}",
                                 name(options.method), name(options.preset), options.seed, options.runs,
                                 name(options.quality.objective), options.quality.resolution);
  for (const auto& [key, value] : options.parameters) text += fmt::format(" --{} {}", key, value);
  const Constraints& constraints = options.constraints;
  if (constraints.max_size > 0) text += fmt::format(" --max-size {}", constraints.max_size);
  if (constraints.max_communities > 0)
    text += fmt::format(" --max-communities {}", constraints.max_communities);
  if (constraints.min_size > 1) text += fmt::format(" --min-size {}", constraints.min_size);
  if (const Previous& previous = options.previous; !previous.membership.empty())
    text += describe("--previous", previous.membership) + fmt::format(" --move-cost {}", previous.move_cost);
  return text + describe("--init", options.init) + describe("--fixed", constraints.fixed);
}

}  // namespace

Checkpoint::Checkpoint(const Graph& graph, const Options& options, Team& team)
    : options_(options), team_(team) {
  if (!enabled()) return;
  graph_print_ = fingerprint(graph);
  settings_ = describe(options);
}

std::string Checkpoint::verified_state(const std::string& bytes) const {
  if (!bytes.starts_with(kMagic)) throw Error("it is not a checkpoint; name a new file");
  if (bytes.size() < kMagic.size() + 9) throw Error("the checkpoint is cut short; remove it to start again");
  const std::string_view body = std::string_view(bytes).substr(0, bytes.size() - 8);
  if (!bytes.ends_with(checksum(body)))
    throw Error("the checkpoint is damaged: its checksum is wrong; remove it to start again");
  Archive archive(body.substr(kMagic.size()));
  std::uint32_t version = 0;
  archive(version);
  if (version < 1 || version > Archive::kVersion)
    throw Error(fmt::format(
        "the checkpoint has format version {}, and this release reads versions 1 to {}; upgrade the program",
        version, Archive::kVersion));
  std::uint64_t graph_print = 0;
  std::string settings;
  archive(graph_print, settings);
  if (graph_print != graph_print_)
    throw Error(
        "the checkpoint is from another graph, or from this one read with other options; name a new file");
  if (settings != settings_)
    throw Error(
        fmt::format("the checkpoint is from other options ({}); repeat them, or name a new file", settings));
  return static_cast<char>(version) + std::string(archive.unread());
}

std::optional<Checkpoint::Saved> Checkpoint::load() {
  if (options_.checkpoint.empty()) return std::nullopt;
  std::string state;
  if (enabled()) {
    if (options_.checkpoint == "-") throw UsageError("--checkpoint needs a file");
    if (std::error_code ignored; std::filesystem::exists(options_.checkpoint, ignored)) {
      state = naming_file(options_.checkpoint,
                          [&] { return verified_state(unzipped(read_bytes(options_.checkpoint))); });
    }
    check_writable(options_.checkpoint);
  }
  state = std::move(team_.all_gather(state).front());
  if (state.empty()) return std::nullopt;
  return Saved{static_cast<std::uint32_t>(state.front()), state.substr(1)};
}

void Checkpoint::save(const std::function<std::string()>& state) {
  if (!enabled()) return;
  const auto start = Clock::now();
  Archive header;
  std::uint32_t version = Archive::kVersion;
  header(version, graph_print_, settings_);
  std::string bytes = std::string(kMagic) + header.bytes() + state();
  bytes += checksum(bytes);
  try {
    write_file(options_.checkpoint, bytes);
    failing_ = false;
  } catch (const Error& error) {
    if (!failing_ && options_.notify)
      options_.notify(
          fmt::format("warning: {}; the search goes on, and any earlier checkpoint stands", error.what()));
    failing_ = true;
  }
  next_ = Clock::now() + 20 * (Clock::now() - start);
}

}  // namespace modcsa

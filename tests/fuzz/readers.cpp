// A libFuzzer target for the reader that MODCSA_FUZZ_FORMAT names: a graph format, "auto" or "partition".
#include "io/formats/readers.hpp"

#include <cstdlib>

#include "io/partition/partition_file.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::string kFormat =
      std::getenv("MODCSA_FUZZ_FORMAT") != nullptr ? std::getenv("MODCSA_FUZZ_FORMAT") : "auto";
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  modcsa::ReadOptions options;
  options.format = kFormat == "auto" ? "" : kFormat;
  options.graph.directed = size % 2 == 0;
  options.graph.unweighted = size % 5 == 0;
  try {
    if (kFormat == "partition") {
      modcsa::io::parse_partition(bytes);
    } else {
      modcsa::io::parse_graph(bytes, "", options);
    }
  } catch (const modcsa::Error& error) {
    if (std::string_view(error.what()).find('\n') != std::string::npos) std::abort();
  }
  return 0;
}

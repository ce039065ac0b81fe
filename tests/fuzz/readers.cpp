// A libFuzzer target for the reader that MODCSA_FUZZ_FORMAT names: a graph format, "auto" or "partition".
#include "io/formats/all_formats.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "io/partition/partition_file.hpp"

namespace {

/// Checksums would stop nearly every mutation of a zip file. So the input is its files, each as "@@name@" and
/// content.
std::string zipped(std::string_view input) {
  std::string bytes(8 * input.size() + (1U << 18U), '\0');
  std::size_t size = 0;
  archive* const zip = archive_write_new();
  archive_write_set_format_zip(zip);
  archive_write_zip_set_compression_store(zip);
  archive_write_set_bytes_in_last_block(zip, 1);
  archive_write_open_memory(zip, bytes.data(), bytes.size(), &size);
  for (std::size_t at = input.find("@@"); at != std::string::npos;) {
    const std::size_t next = input.find("@@", at + 2);
    const std::string_view part = input.substr(at + 2, next - at - 2);
    const std::string_view content = part.substr(part.find('@') + 1);
    archive_entry* const entry = archive_entry_new();
    archive_entry_set_pathname(entry, std::string(part.substr(0, part.find('@'))).c_str());
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, std::ssize(content));
    if (archive_write_header(zip, entry) == ARCHIVE_OK)
      archive_write_data(zip, content.data(), content.size());
    archive_entry_free(entry);
    at = next;
  }
  archive_write_close(zip);
  archive_write_free(zip);
  bytes.resize(size);
  return bytes;
}

}  // namespace

/// Under MODCSA_FUZZ_CORPUS it only makes a folder there for each format, with its example.
// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's.
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const char* const corpus = std::getenv("MODCSA_FUZZ_CORPUS");
  if (corpus == nullptr) return 0;
  for (const modcsa::io::Format& format : modcsa::io::all_formats()) {
    const std::filesystem::path folder =
        std::filesystem::path(corpus) / (format.name.empty() ? "auto" : format.name);
    create_directories(folder);
    std::ofstream(folder / "example") << format.example;
  }
  std::exit(0);
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::string kFormat =
      std::getenv("MODCSA_FUZZ_FORMAT") != nullptr ? std::getenv("MODCSA_FUZZ_FORMAT") : "auto";
  std::string bytes(reinterpret_cast<const char*>(data), size);
  if (kFormat == "npz" || kFormat == "xlsx") bytes = zipped(bytes);
  modcsa::ReadOptions options;
  options.format = kFormat == "auto" ? "" : kFormat;
  options.graph.directed = size % 2 == 0;
  options.graph.unweighted = size % 5 == 0;
  options.graph.bipartite = size % 6 == 1;
  if (size % 3 == 0) options.graph.negatives = modcsa::Negatives::kSigned;
  if (size % 11 == 0) options.layer = "3";
  if (size % 22 == 0) options.graph = {.coupling = 1, .ordered = true};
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

#include "io/text/output_format.hpp"

#include <filesystem>

#include "io/text/rows.hpp"

namespace modcsa::io {
namespace {

std::string extension_of(std::string_view path) {
  if (has_extension(path, ".gz")) path.remove_suffix(3);
  return lower(std::filesystem::path(path).extension().string());
}

}  // namespace

void require_extension(const std::string& path, std::initializer_list<std::string_view> written) {
  constexpr std::string_view kKnown =
      ".tsv .csv .json .graphml .labels .part .clu .html .htm "
      ".mtx .gexf .gml .net .paj .dot .gv .xml .xgmml .dl .lgl .ncol .sif .tgf .cyjs .graph .metis .adjlist "
      ".edges "
      ".edgelist .xlsx .xlsm .xls .ods .parquet .feather .arrow .npy .npz .mat .rds .rda .rdata .h5 .hdf5 "
      ".h5ad .loom "
      ".pkl .pickle .jsonl .sqlite .pdf .png .svg .zip .tar .tgz .7z .xz .zst .bz2 ";
  const std::string extension = extension_of(path);
  if (!extension.empty() && kKnown.find(extension + ' ') != std::string::npos &&
      std::ranges::count(written, extension) == 0)
    throw UsageError(fmt::format("{}: this output is not written as {}; end its name in {}", path, extension,
                                 fmt::join(written, ", ")));
}

PartitionFormat partition_format(const std::string& path) {
  require_extension(path, {".tsv", ".csv", ".json", ".graphml", ".labels", ".part", ".clu"});
  const std::string extension = extension_of(path);
  if (extension == ".json") return PartitionFormat::kJson;
  if (extension == ".graphml") return PartitionFormat::kGraphml;
  if (extension == ".clu") return PartitionFormat::kPajek;
  return extension == ".labels" || extension == ".part" ? PartitionFormat::kLabels : PartitionFormat::kTable;
}

char separator_of(const std::string& path, char otherwise) {
  const std::string extension = extension_of(path);
  return extension == ".csv" ? ',' : extension == ".tsv" ? '\t' : otherwise;
}

bool needs_defusing(std::string_view text, char separator) {
  const std::size_t first = text.find_first_not_of("' ");
  if (first == std::string::npos || std::string_view("=+-@\t\r\n").find(text[first]) == std::string::npos)
    return false;
  const auto of_word = [](char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '.' || (c & 0x80) != 0;
  };
  return separator != '\t' || text[first] == '=' ||
         !(std::ranges::all_of(text.substr(first + 1), of_word) || to_real(text.substr(first)));
}

std::string as_field(std::string text, char separator) {
  if (needs_defusing(text, separator)) text.insert(0, "'");
  const bool plain = !text.empty() && trim(text) == text && text.front() != '"' &&
                     text.find_first_of(separator == ',' ? ",;\"\t\n\r" : "\t\n\r") == std::string::npos;
  return plain ? text : quoted_field(text);
}

}  // namespace modcsa::io

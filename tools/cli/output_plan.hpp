// Every file that a command reads and writes. The plan is checked before the work, so that none of it is
// lost.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "modcsa/io.hpp"

namespace modcsa::cli {

/// An empty path is none, and "-" is standard input or output.
class OutputPlan {
 public:
  void reads(const std::string& path);
  /// A partition that the new one may replace, if the file holds nothing that would then be gone.
  void starts_from(const std::string& path, const PartitionOptions& options);
  /// If there are `extensions`, it refuses that of any other known format.
  void writes(const std::string& path, std::initializer_list<std::string_view> extensions = {});
  /// `columns` are those beside the nodes and their communities.
  void writes_partition(const std::string& path, std::vector<std::string> columns);

  /// Throws unless each output can be written without harm to an input or to another of them.
  void check() const;
  /// For a page that may be passed on: quoted for a shell, and with the names of the files alone.
  [[nodiscard]] std::string command_line(const std::vector<std::string>& arguments) const;

 private:
  struct Input {
    std::string path;
    std::optional<PartitionOptions> partition;  ///< Of a starting partition.
  };
  struct Output {
    std::string path;
    std::optional<std::vector<std::string>> columns;  ///< Of a partition.
  };
  static void check_replacement(const Input& input, const Output& output);

  std::vector<Input> inputs_;
  std::vector<Output> outputs_;
};

/// Writes outputs one by one. A failure waits until all have been tried.
class OutputWriter {
 public:
  /// False if it failed. An empty path is passed over.
  bool write(const std::string& path, const std::function<std::string()>& make_text);
  /// Throws the first failure, if any, with the remark after it.
  void finish(const std::string& remark = "") const;

 private:
  std::optional<std::string> failure_;
};

}  // namespace modcsa::cli

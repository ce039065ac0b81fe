// The one table of options. The command line, Python, R, their help and docs/options.md are made from it.
#pragma once

#include <span>

#include "modcsa/io.hpp"
#include "modcsa/scales.hpp"

namespace modcsa {

/// All that options can say.
struct Settings {
  Options search{};
  ReadOptions reading{};
  SweepRange range{};
  std::uint32_t split_above = 0;
  std::string init{};  ///< This and the next two are the paths of partitions.
  std::string fixed{};
  std::string previous{};
  std::string column{};
  std::string label_order{};
  /// The options that were set, as a command line would give them, but for paths.
  std::string given{};

  /// The value is as on a command line. Throws a UsageError that names the option.
  void set(std::string_view name, std::string_view value);
  /// For a partition's file. --column is that of the first one that is given.
  [[nodiscard]] PartitionOptions for_partition(bool first, const Notify& notify) const {
    return {first ? column : "", true, notify, label_order, reading.encoding};
  }
};

struct OptionRow {
  enum Kind : std::uint8_t { kFlag, kYesOrNo, kCount, kReal, kText, kPath, kPartition };
  /// The commands that take it, as bits.
  enum Commands : std::uint8_t {
    kSearch = 1,
    kSweep = 2,
    kHierarchy = 4,
    kEvaluate = 8,
    kCompare = 16,
    kBenchmark = 32
  };
  struct Value {
    Kind kind;
    std::string name;  ///< Its placeholder in the help.
    std::function<void(Settings&, std::string_view)> set;
    std::vector<std::string_view> words{};  ///< Those that have a meaning of their own.
  };

  std::string_view group;
  std::string_view name;
  unsigned commands;
  Value value;
  std::string help;
  std::string_view usual{};  ///< Its default, in words.
};

std::span<const OptionRow> all_options();

enum class Language : std::uint8_t { kPython, kR };
/// A message with its options as that language's arguments: "--header yes" becomes "header=True".
std::string worded(std::string_view message, Language language);

}  // namespace modcsa

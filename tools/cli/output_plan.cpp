#include "output_plan.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "commands.hpp"
#include "io/partition/partition_file.hpp"
#include "support/output.hpp"
#include "support/strings.hpp"

namespace modcsa::cli {
namespace {

[[noreturn]] void refuse_second_use(const std::string& path) {
  throw UsageError(fmt::format("{} is named twice, and one use would overwrite the other",
                               path == "-" ? "the file of standard output" : path));
}

std::string quoted_for_shell(std::string_view argument) {
  const auto safe = [](char c) {
    return is_letter(c) || is_digit(c) || std::string_view("-_./,=:+").find(c) != std::string::npos;
  };
  if (!argument.empty() && std::ranges::all_of(argument, safe)) return std::string(argument);
  std::string quoted = "'";
  for (const char c : argument) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + '\'';
}

}  // namespace

void OutputPlan::reads(const std::string& path) {
  if (!path.empty()) inputs_.push_back({path == "-" ? "/dev/stdin" : path, std::nullopt});
}

void OutputPlan::starts_from(const std::string& path, const PartitionOptions& options) {
  reads(path);
  if (!path.empty() && path != "-") inputs_.back().partition = options;
}

void OutputPlan::writes(const std::string& path, std::initializer_list<std::string_view> extensions) {
  if (extensions.size() > 0) io::require_extension(path, extensions);
  if (!path.empty()) outputs_.push_back({path, std::nullopt});
}

void OutputPlan::writes_partition(const std::string& path, std::vector<std::string> columns) {
  if (!path.empty()) outputs_.push_back({path, std::move(columns)});
}

void OutputPlan::check() const {
  for (auto output = outputs_.begin(); output != outputs_.end(); ++output) {
    const std::string& path = output->path;
    check_writable(path);
    for (const Input& input : inputs_) {
      if (same_file(path, input.path)) check_replacement(input, *output);
    }
    // Two streams only follow each other.
    const auto clashes = [&](const Output& other) {
      return same_file(path, other.path) && !(is_stream(path) && is_stream(other.path));
    };
    if (std::any_of(outputs_.begin(), output, clashes)) refuse_second_use(path);
  }
}

void OutputPlan::check_replacement(const Input& input, const Output& output) {
  if (!input.partition || !output.columns || is_stream(output.path)) refuse_second_use(output.path);
  for (const std::string& held : io::load_partition_file(input.path, *input.partition).further) {
    if (std::ranges::count(*output.columns, held) == 0)
      throw UsageError(
          fmt::format("{} holds {} beside the partition, which would be lost; name another file for -o",
                      output.path, shown(held)));
  }
}

std::string OutputPlan::command_line(const std::vector<std::string>& arguments) const {
  std::string line = "modcsa-gpu";
  for (std::string argument : arguments) {
    // A path may stand alone, or follow "-o" or "--init=".
    const std::size_t start = argument.starts_with("--")   ? argument.find('=') + 1
                              : argument.starts_with("-o") ? 2
                                                           : 0;
    const std::string value = argument.substr(start);
    if (std::ranges::count(inputs_, value, &Input::path) +
            std::ranges::count(outputs_, value, &Output::path) >
        0)
      argument.replace(start, std::string::npos, std::filesystem::path(value).filename().string());
    line += ' ' + quoted_for_shell(argument);
  }
  return line;
}

bool OutputWriter::write(const std::string& path, const std::function<std::string()>& make_text) try {
  if (path == "-") print_table(make_text());
  if (path != "-" && !path.empty()) write_file(path, make_text());
  return true;
} catch (const Error& error) {
  failure_ = failure_.value_or(error.what());
  return false;
}

void OutputWriter::finish(const std::string& remark) const {
  if (failure_) throw Error(*failure_ + remark);
}

}  // namespace modcsa::cli

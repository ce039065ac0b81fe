#include "help.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "io/text/lines.hpp"

namespace modcsa::cli {
namespace {

constexpr std::size_t kWidth = 80;
constexpr std::size_t kIndent = 26;

constexpr const char* kExamples = R"(
Examples:
  modcsa-gpu net.mtx -o parts.tsv                   ends by itself
  modcsa-gpu --device 0 --preset thorough net.mtx   large batches, on GPU 0
  modcsa-gpu edges.csv --weight amount --report r.html
  modcsa-gpu net.mtx --time-limit 3600 --checkpoint net.ckpt -o parts.tsv
  modcsa-gpu sweep net.mtx --report sweep.html      which resolution to take
  modcsa-gpu evaluate net.mtx parts.tsv
)";

bool is_common(const CLI::Option* option) {
  constexpr std::string_view kCommon[] = {
      "--help-all", "--version",    "--output", "--json",    "--report",      "--preset",
      "--seed",     "--time-limit", "--device", "--threads", "--resolution",  "--communities",
      "--directed", "--weight",     "--from",   "--to",      "--split-above", "--blocks"};
  return option->get_positional() || std::ranges::count(kCommon, option->get_name()) > 0;
}

/// A name, and beside it a text that is broken between words.
std::string entry(const std::string& name, const std::string& description) {
  std::string text;
  std::string line = "  " + name;
  const auto end_line = [&] { text += std::exchange(line, "") + '\n'; };
  if (line.size() + 1 > kIndent && !description.empty()) end_line();
  io::Lines paragraphs(description);
  for (std::string_view rest; paragraphs.next(rest); end_line()) {
    line.resize(kIndent - 1, ' ');
    for (std::string_view word; !(word = io::take_word(rest)).empty(); (line += ' ') += word) {
      if (line.size() + 1 + word.size() <= kWidth) continue;
      end_line();
      line.resize(kIndent + 1, ' ');
    }
  }
  return line.empty() ? text : text + line + '\n';
}

std::string name_of(const CLI::Option& option) {
  if (option.get_positional()) return option.get_name();
  const std::string type = option.get_expected_min() > 0 ? " " + option.get_type_name() : "";
  return option.get_name(false, true) + type.substr(0, type.find(':'));
}

std::string path_of(const CLI::App& app) {
  return app.get_parent() == nullptr ? app.get_name() : path_of(*app.get_parent()) + ' ' + app.get_name();
}

std::vector<std::string> commands_of(const CLI::App& app) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  return names;
}

}  // namespace

std::string help_of(const CLI::App& app, bool all) {
  constexpr std::size_t kFewOptions = 20;
  std::vector<const CLI::Option*> options = app.get_options();
  const bool brief = !all && options.size() > kFewOptions;
  if (brief) std::erase_if(options, std::not_fn(is_common));
  std::ranges::stable_partition(options, &CLI::Option::get_positional);
  std::string text = fmt::format("{}\n\nUsage: {} [OPTIONS]", app.get_description(), path_of(app));
  for (const CLI::Option* option : options) text += option->get_positional() ? ' ' + option->get_name() : "";
  text += '\n';
  if (!commands_of(app).empty())
    text += fmt::format("   or: {} COMMAND [OPTIONS] ...\n\nCommands:\n", path_of(app));
  for (const CLI::App* command : app.get_subcommands({}))
    text += entry(command->get_name(), command->get_description());
  if (app.get_parent() == nullptr) text += kExamples;
  const auto group_of = [&](const CLI::Option* option) {
    return brief ? "Common options" : option->get_group();
  };
  while (!options.empty()) {
    const std::string group = group_of(options.front());
    text += fmt::format("\n{}:\n", group);
    std::erase_if(options, [&](const CLI::Option* option) {
      if (group_of(option) == group) text += entry(name_of(*option), option->get_description());
      return group_of(option) == group;
    });
  }
  // The commands that search share most of the main command's options, which are listed once.
  for (const CLI::App* command : app.get_subcommands({}))
    text += all ? "\n\n" + help_of(*command, !command->get_subcommands({}).empty()) : "";
  return text;
}

void check_command(const CLI::App& app, const std::string& word) {
  std::error_code ignored;
  const std::string likely = likely_choice(word, commands_of(app));
  if (!likely.empty() && likely != word && !word.starts_with('-') && !std::filesystem::exists(word, ignored))
    throw UsageError(
        fmt::format("{} is neither a file nor a command; did you mean {}?", shown(word), likely));
}

void refuse_argument(const CLI::App& app, const std::string& argument) {
  if (!argument.starts_with('-')) {
    check_command(app, argument);
    throw UsageError(fmt::format("{} is one argument too many (see --help)", shown(argument)));
  }
  std::vector<std::string> names;
  for (const CLI::Option* option : app.get_options()) {
    names.insert(names.end(), option->get_lnames().begin(), option->get_lnames().end());
  }
  const std::string name = argument.substr(0, argument.find('='));
  const std::string likely =
      likely_choice(name.substr(std::min(name.find_first_not_of('-'), name.size())), names);
  throw UsageError(fmt::format("{} is not an option{} (--help-all lists them)", shown(name),
                               likely.empty() ? "" : "; did you mean --" + likely + '?'));
}

}  // namespace modcsa::cli

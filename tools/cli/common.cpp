// Options and output that several commands share.
#include <unistd.h>

#include <filesystem>

#include "commands.hpp"
#include "io/formats/all_formats.hpp"
#include "support/output.hpp"
#include "support/strings.hpp"

namespace modcsa::cli {

namespace {

std::vector<std::string> notices;

}  // namespace

void add_settings(CLI::App& app, Settings& settings, OptionRow::Commands command) {
  for (const OptionRow& row : all_options()) {
    const std::string flag = fmt::format("--{}", row.name);
    if ((row.commands & command) == 0 || app.get_option_no_throw(flag) != nullptr) continue;
    std::string help = row.name == "format" ? io::format_names(io::all_formats()) : row.help;
    if (!row.usual.empty())
      help.insert(std::min(help.find('\n'), help.size()), fmt::format(" [{}]", row.usual));
    const auto set = [&](const std::string& value) { settings.set(row.name, value); };
    CLI::Option* const option =
        row.value.kind == OptionRow::kFlag
            ? app.add_flag_callback(
                  flag, [=] { set("true"); }, help)
            : app.add_option_function<std::string>(flag, set, help)->type_name(row.value.name);
    option->group(std::string(row.group));
  }
  if (CLI::Option* const order = app.get_option_no_throw("--label-order"))
    order->check(CLI::IsMember({"rows", "ids"}));
}

std::string as_line(const Json& document) {
  return document.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

void print_json(Json document) {
  document.update({{"version", kVersion}, {"notices", notices}});
  write_file("-", as_line(document));
}

void print_table(std::string_view table) {
  constexpr std::ptrdiff_t kLongest = 60;  // Rows: a tall window.
  constexpr std::ptrdiff_t kShown = 15;    // Leaves the notices and the summary in sight.
  const std::ptrdiff_t rows = std::ranges::count(table, '\n');
  // mpirun gives a program a terminal for standard output alone, wherever that goes in the end.
  const bool on_screen = isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0;
  if (rows <= kLongest || !on_screen) return write_file("-", table);
  std::error_code ignored;
  std::string path = (std::filesystem::temp_directory_path(ignored) / "modcsa-XXXXXX.tsv").string();
#ifdef _WIN32
  const int file = mkstemp(path.erase(path.size() - 4).data());
#else
  const int file = mkstemps(path.data(), 4);
#endif
  try {
    if (file < 0 || close(file) != 0) throw Error("no temporary file");
    write_file(path, table);
  } catch (const Error&) {
    return write_file("-", table);
  }
  std::size_t end = 0;
  for (std::ptrdiff_t row = 0; row < kShown; ++row) end = table.find('\n', end) + 1;
  write_file("-", fmt::format("{}... {} more rows. All are in {}; -o or > puts them elsewhere.\n",
                              table.substr(0, end), rows - kShown, path));
}

const std::vector<std::string>& all_notices() {
  return notices;
}

Notify notices_under(bool quiet) {
  return [quiet](const std::string& message) {
    quiet && !message.starts_with("warning") ? notices.push_back(message) : print_notice(message);
  };
}

void print_notice(const std::string& message) {
  notices.push_back(message);
  std::cerr << fmt::format("modcsa-gpu: {}{}\n",
                           message.starts_with("warning") ? "" : "notice: ", visible(message));
}

CLI::Validator real_number() {
  return {[](const std::string& text) { return trim(text).empty() ? "'' is not a number" : ""; }, ""};
}

CLI::Validator whole_number(std::uint64_t lowest, std::uint64_t highest) {
  const auto normalise = [=](std::string& text) {
    const auto value = to_count(text);
    if (!value || *value < lowest || *value > highest)
      return fmt::format("{} is not a whole number from {} to {}", shown(text), lowest, highest);
    text = std::to_string(*value);
    return std::string();
  };
  return {normalise, ""};
}

}  // namespace modcsa::cli

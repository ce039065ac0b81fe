#include "run.hpp"

#include <fmt/format.h>

#include <csignal>
#include <thread>

#include "commands.hpp"
#include "kernels/gpu.hpp"
#include "support/output.hpp"
#include "support/strings.hpp"

namespace modcsa::cli {
namespace {

constexpr const char* kExamples = R"(Examples:
  modcsa-gpu net.mtx -o parts.tsv                      ends by itself
  modcsa-gpu --device 0 --preset thorough net.mtx      large batches, on GPU 0
  modcsa-gpu edges.csv --weight amount --report r.html
  modcsa-gpu net.mtx --time-limit 3600 --checkpoint net.ckpt -o parts.tsv
  modcsa-gpu sweep net.mtx --report sweep.html         which resolution to take
  modcsa-gpu evaluate net.mtx parts.tsv)";

/// Quoted for a shell.
std::string command_line(int argc, char** argv) {
  std::string line = "modcsa-gpu";
  for (const std::string_view argument : std::span(argv, argc).subspan(1)) {
    const auto safe = [](char c) {
      return is_letter(c) || is_digit(c) || std::string_view("-_./,=:+").find(c) != std::string::npos;
    };
    const char* const quote = !argument.empty() && std::ranges::all_of(argument, safe) ? "" : "'";
    (line += ' ') += quote;
    for (const char c : argument) line += c == '\'' ? std::string("'\\''") : std::string(1, c);
    line += quote;
  }
  return line;
}

std::string version() {
  const std::string architectures = gpu_architectures();
  return fmt::format(
      "modcsa-gpu {}\nback ends: cpu{}\nMPI launcher: {}", kVersion,
      architectures.empty() ? " (built without CUDA)" : ", cuda (architectures " + architectures + ")",
      MODCSA_WITH_MPI ? "built" : "not built");
}

[[noreturn]] void refuse_extras(const CLI::App& app, const std::string& extra) {
  if (!extra.starts_with('-'))
    throw UsageError(
        fmt::format("'{}' is one argument too many; the commands are sweep, hierarchy, evaluate, compare, "
                    "generate, devices, "
                    "selftest and benchmark",
                    extra));
  std::string valid;
  for (const CLI::Option* option : app.get_options()) {
    if (option->nonpositional()) valid += " " + option->get_name();
  }
  throw UsageError(fmt::format("'{}' is not an option; choose from{}", extra, valid));
}

int parse_and_run(int argc, char** argv, Team& team) {
  CLI::App app("Splits a network into communities by maximising modularity.", "modcsa-gpu");
  app.allow_extras();
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(28);
  std::map<const CLI::App*, Command> commands;
  const auto add = [&](const char* name, const char* help, const std::function<Command(CLI::App&)>& set_up) {
    CLI::App* const command = app.add_subcommand(name, help);
    commands[command] = set_up(*command);
  };
  add("sweep", "The partitions that are best somewhere in a range of resolutions",
      [&](CLI::App& command) { return add_sweep(command, command_line(argc, argv)); });
  add("hierarchy", "Levels: large communities are split again, as graphs of their own",
      [&](CLI::App& command) { return add_hierarchy(command, command_line(argc, argv)); });
  add("evaluate", "Modularity, sizes, connectedness and block densities of a partition", add_evaluate);
  add("compare", "VI, NMI and adjusted Rand index of two partitions", add_compare);
  add("generate", "A benchmark graph and its planted partition", add_generate);
  add("devices", "The usable GPUs, or why there are none", add_devices);
  add("selftest", "Every GPU kernel against its CPU twin", add_selftest);
  add("benchmark", "The speed of each kernel and of a whole search, GPU beside CPU", add_benchmark);
  app.set_version_flag("--version", version, "Print the version and the back ends that were built");
  commands[&app] = add_search(app, team, command_line(argc, argv));
  app.footer(kExamples);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return team.rank() == 0 ? app.exit(request) : 0;
  } catch (const CLI::ParseError& error) {
    throw UsageError(fmt::format("{} (see --help)", error.what()));
  }
  const CLI::App* const chosen = app.get_subcommands().empty() ? &app : app.get_subcommands().front();
  const CLI::App* const innermost =
      chosen->get_subcommands().empty() ? chosen : chosen->get_subcommands().front();
  for (const std::string& extra : app.remaining(true)) {
    if (extra != "--") refuse_extras(*innermost, extra);
  }
  if (chosen != &app && !app.parse_order().empty())
    throw UsageError(fmt::format("options go after the command: modcsa-gpu {} ...", chosen->get_name()));
  return chosen == &app || team.rank() == 0 ? commands[chosen]() : 0;
}

}  // namespace

int run(int argc, char** argv, Team& team) {
  // A closed pipe or a size limit then comes back as an error from write.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  const auto fail = [&](const char* message, int status) {
    // If all ranks meet the same error, rank 0 reports it and ends the job before the others speak.
    if (team.rank() > 0) std::this_thread::sleep_for(std::chrono::seconds(1));
    std::cerr << fmt::format("modcsa-gpu: error: {}{}\n",
                             team.rank() > 0 ? fmt::format("rank {}: ", team.rank()) : "", message);
    return status;
  };
  try {
    return parse_and_run(argc, argv, team);
  } catch (const UsageError& error) {
    return fail(error.what(), 2);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; use fewer threads, a smaller preset or a larger machine", 1);
  } catch (const std::exception& error) {
    return fail(error.what(), 1);
  }
}

}  // namespace modcsa::cli

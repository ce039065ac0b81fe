#include "run.hpp"

#include <fmt/format.h>

#include <csignal>
#include <thread>

#include "commands.hpp"
#include "help.hpp"
#include "kernels/gpu.hpp"
#include "support/output.hpp"
#include "support/strings.hpp"

namespace modcsa::cli {
namespace {

std::string version() {
  const std::string architectures = gpu_architectures();
  return fmt::format(
      "modcsa-gpu {}\nback ends: cpu{}\nMPI launcher: {}", kVersion,
      architectures.empty() ? " (built without CUDA)" : ", cuda (architectures " + architectures + ")",
      MODCSA_WITH_MPI ? "built" : "not built");
}

const CLI::App& innermost(const CLI::App& app) {
  return app.get_subcommands().empty() ? app : innermost(*app.get_subcommands().front());
}

int parse_and_run(int argc, char** argv, Team& team) {
  CLI::App app("Splits a network into communities by maximising modularity.", "modcsa-gpu");
  app.allow_windows_style_options(false);  // There too a path may begin with a slash.
  app.allow_extras();
  app.require_subcommand(0, 1);
  app.set_help_flag("-h,--help", "A short help");
  app.set_help_all_flag("--help-all", "All options");
  const Arguments arguments(argv + 1, argv + argc);
  std::map<const CLI::App*, Command> commands;
  const auto add = [&](const char* name, const char* help, const std::function<Command(CLI::App&)>& set_up) {
    CLI::App* const command = app.add_subcommand(name, help);
    commands[command] = set_up(*command);
  };
  add("sweep", "The best partitions over a range of resolutions",
      [&](CLI::App& command) { return add_sweep(command, arguments); });
  add("hierarchy", "Levels: large communities are split again",
      [&](CLI::App& command) { return add_hierarchy(command, arguments); });
  add("evaluate", "Modularity, sizes and densities of a partition", add_evaluate);
  add("compare", "VI, NMI and adjusted Rand index of two partitions", add_compare);
  add("generate", "A benchmark graph and its planted partition", add_generate);
  add("devices", "The usable GPUs, or why there are none", add_devices);
  add("selftest", "Every GPU kernel against its CPU twin", add_selftest);
  add("benchmark", "Whether the GPU pays on this machine", add_benchmark);
  app.set_version_flag("--version", version, "Print the version and the back ends that were built");
  commands[&app] = add_search(app, team, arguments);
  if (argc > 1) check_command(app, argv[1]);
  const auto refuse_unknown = [&](bool only_options) {
    for (const std::string& extra : app.remaining(true)) {
      if (extra != "--" && (!only_options || extra.starts_with('-'))) refuse_argument(innermost(app), extra);
    }
  };
  const auto help = [&](bool all) {
    if (team.rank() == 0) write_file("-", help_of(innermost(app), all));
    return 0;
  };
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return help(false);
  } catch (const CLI::CallForAllHelp&) {
    return help(true);
  } catch (const CLI::Success& request) {
    return team.rank() == 0 ? app.exit(request) : 0;
  } catch (const CLI::ParseError& error) {
    refuse_unknown(true);
    throw UsageError(fmt::format("{} (see --help)", error.what()));
  }
  refuse_unknown(true);
  refuse_unknown(false);
  const CLI::App* const chosen = app.get_subcommands().empty() ? &app : app.get_subcommands().front();
  if (chosen != &app && !app.parse_order().empty())
    throw UsageError(fmt::format("options go after the command: modcsa-gpu {} ...", chosen->get_name()));
  return chosen == &app || team.rank() == 0 ? commands[chosen]() : 0;
}

}  // namespace

int run(int argc, char** argv, Team& team) {
#ifndef _WIN32
  // A closed pipe or a size limit then comes back as an error from write.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
#endif
  const auto fail = [&](const char* message, int status) {
    // If all ranks meet the same error, rank 0 reports it and ends the job before the others speak.
    if (team.rank() > 0) std::this_thread::sleep_for(std::chrono::seconds(1));
    std::cerr << fmt::format("modcsa-gpu: error: {}{}\n",
                             team.rank() > 0 ? fmt::format("rank {}: ", team.rank()) : "", visible(message));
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

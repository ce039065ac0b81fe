#pragma once

#include "support/team.hpp"

namespace modcsa::cli {

/// Parses, runs, and reports any error in one line. Returns the exit status.
int run(int argc, char** argv, Team& team);

}  // namespace modcsa::cli

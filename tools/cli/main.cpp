// The ordinary program. Under mpirun it gives way to modcsa-gpu-mpi, so that it needs no MPI library itself.
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iostream>

#include "run.hpp"

namespace {

/// A script that mpirun started hands the variables on to its children, but they are no ranks.
bool started_by_mpirun(const std::string& size_variable) {
  const char* const ranks = std::getenv(size_variable.c_str());
  if (ranks == nullptr || std::string_view(ranks) == "1") return false;
  std::ifstream parent("/proc/" + std::to_string(getppid()) + "/environ");
  for (std::string variable; std::getline(parent, variable, '\0');) {
    if (variable.starts_with(size_variable + '=')) return false;
  }
  return true;
}

}  // namespace

int main(int argc, char** argv) {
  if (started_by_mpirun("OMPI_COMM_WORLD_SIZE") || (MODCSA_WITH_MPICH && started_by_mpirun("PMI_SIZE"))) {
    std::error_code ignored;
    const auto sibling =
        std::filesystem::read_symlink("/proc/self/exe", ignored).replace_filename("modcsa-gpu-mpi");
    execv(sibling.c_str(), argv);
    std::cerr << "modcsa-gpu: error: mpirun needs " << sibling << ", which is built where MPI is installed\n";
    return 1;
  }
  return modcsa::cli::run(argc, argv, modcsa::Team::alone());
}

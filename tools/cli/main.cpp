// The ordinary program. Under mpirun it gives way to modcsa-gpu-mpi, so that it needs no MPI library itself.
#include <unistd.h>

#include <filesystem>
#include <iostream>

#include "run.hpp"

int main(int argc, char** argv) {
  if (const char* ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
      ranks != nullptr && std::string_view(ranks) != "1") {
    std::error_code ignored;
    const auto sibling =
        std::filesystem::read_symlink("/proc/self/exe", ignored).replace_filename("modcsa-gpu-mpi");
    execv(sibling.c_str(), argv);
    std::cerr << "modcsa-gpu: error: mpirun needs " << sibling
              << ", which is built where Open MPI is installed\n";
    return 1;
  }
  modcsa::Team alone;
  return modcsa::cli::run(argc, argv, alone);
}

// Finding a library of the CUDA Toolkit at run time.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace modcsa::gpu {

/// The program or the Python module that holds this code.
std::filesystem::path own_file();

/// Patterns for the folders in which a toolkit or pip may have put its libraries: where the environment
/// points, beside the program, beside each program on the path, and where installers put them by default.
std::vector<std::string> library_folders(const std::filesystem::path& program);

/// The bare name, for the loader to find, and then the copies in those folders.
std::vector<std::string> places_of_library(const std::string& file, const std::vector<std::string>& folders);

/// The first that `matches` this build, or else the first that opens at all. Throws MissingLibrary, with the
/// loader's own words.
void* open_best(const std::vector<std::string>& places, const std::function<bool(void*)>& matches);

}  // namespace modcsa::gpu

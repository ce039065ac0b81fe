// Finding a library of the CUDA Toolkit at run time.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace modcsa::gpu {

/// The program or the Python module that holds this code.
std::filesystem::path own_file();

/// Whatever the loader finds, then the toolkit that built this program, then the copies that pip installs
/// beside it.
std::vector<std::string> places_of_library(const std::string& file, const std::filesystem::path& toolkit,
                                           const std::filesystem::path& program, int cuda_major);

/// The first that `matches` this build, or else the first that opens at all. Throws MissingLibrary, with the
/// loader's own words.
void* open_best(const std::vector<std::string>& places, const std::function<bool(void*)>& matches);

}  // namespace modcsa::gpu

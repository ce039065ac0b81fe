#include "library_search.hpp"

#include <dlfcn.h>
#include <glob.h>

#include <sstream>

#include "kernels/gpu.hpp"

namespace modcsa::gpu {

std::filesystem::path own_file() {
  Dl_info info{};
  std::error_code ignored;
  const bool is_module = dladdr(reinterpret_cast<void*>(own_file), &info) != 0 &&
                         std::string_view(info.dli_fname).ends_with(".so");
  return std::filesystem::canonical(is_module ? info.dli_fname : "/proc/self/exe", ignored);
}

std::vector<std::string> library_folders(const std::filesystem::path& program) {
  // The module lies in site-packages/modcsa, and a program in its environment's bin.
  std::vector<std::filesystem::path> roots{program.parent_path().parent_path()};
  const auto variable = [](const char* name) {
    const char* const value = std::getenv(name);
    return std::string(value != nullptr ? value : "");
  };
  for (const char* name : {"CUDA_HOME", "CUDA_PATH", "CUDA_ROOT", "CONDA_PREFIX", "VIRTUAL_ENV"})
    roots.emplace_back(variable(name));
  for (const char* name : {"PATH", "PYTHONPATH"}) {
    std::istringstream list(variable(name));
    for (std::string folder; std::getline(list, folder, ':');)
      roots.push_back(std::filesystem::path(folder) / (name == std::string("PATH") ? ".." : ""));
  }
  if (!variable("HOME").empty()) roots.emplace_back(variable("HOME") + "/.local");
  roots.insert(roots.end(), {"/usr/local/cuda*", "/opt/cuda*", "/usr/local", "/usr"});
  std::vector<std::string> folders;
  for (const std::filesystem::path& root : roots) {
    // Whatever lies in the working folder is not to be run.
    if (!root.is_absolute()) continue;
    for (const char* below :
         {"lib64", "lib", "targets/*/lib", "nvidia/cu*/lib", "lib*/python*/*-packages/nvidia/cu*/lib"})
      folders.push_back(root / below);
  }
  return folders;
}

std::vector<std::string> places_of_library(const std::string& file, const std::vector<std::string>& folders) {
  std::vector<std::string> places{file};
  for (const std::string& folder : folders) {
    glob_t found{};
    glob((folder + '/').append(file).c_str(), 0, nullptr, &found);
    for (const char* path : std::span(found.gl_pathv, found.gl_pathc)) {
      std::error_code ignored;
      const std::string place =
          std::filesystem::canonical(std::filesystem::path(path).parent_path(), ignored) / file;
      if (std::ranges::count(places, place) == 0) places.push_back(place);
    }
    globfree(&found);
  }
  return places;
}

void* open_best(const std::vector<std::string>& places, const std::function<bool(void*)>& matches) {
  std::string cause;
  void* other = nullptr;
  for (const std::string& place : places) {
    void* const library = dlopen(place.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library != nullptr && matches(library)) return library;
    if (library == nullptr) cause += (cause.empty() ? "" : "; ") + std::string(dlerror());
    if (other == nullptr) other = library;
  }
  if (other != nullptr) return other;
  throw MissingLibrary("the cuSPARSE library cannot be loaded (" + cause + ")");
}

}  // namespace modcsa::gpu

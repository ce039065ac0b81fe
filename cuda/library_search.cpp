#include "library_search.hpp"

#include <dlfcn.h>

#include "kernels/gpu.hpp"

namespace modcsa::gpu {

std::filesystem::path own_file() {
  Dl_info info{};
  std::error_code ignored;
  const bool is_module = dladdr(reinterpret_cast<void*>(own_file), &info) != 0 &&
                         std::string_view(info.dli_fname).ends_with(".so");
  return std::filesystem::canonical(is_module ? info.dli_fname : "/proc/self/exe", ignored);
}

std::vector<std::string> places_of_library(const std::string& file, const std::filesystem::path& toolkit,
                                           const std::filesystem::path& program, int cuda_major) {
  // The module lies in site-packages/modcsa, and the program in the environment's bin.
  const std::filesystem::path above = program.parent_path().parent_path();
  std::vector<std::filesystem::path> sites{above};
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(above / "lib", ignored)) {
    if (entry.path().filename().string().starts_with("python"))
      sites.push_back(entry.path() / "site-packages");
  }
  std::vector<std::string> places{toolkit / file};
  for (const std::filesystem::path& site : sites) {
    for (const std::string& package : {"cu" + std::to_string(cuda_major), std::string("cusparse")})
      places.push_back(site / "nvidia" / package / "lib" / file);
  }
  std::erase_if(places, [&](const std::string& place) { return !std::filesystem::exists(place, ignored); });
  places.insert(places.begin(), file);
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

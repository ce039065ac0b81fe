#include "sparse_library.hpp"

#include <dlfcn.h>

#include "kernels/gpu.hpp"
#include "library_search.hpp"

namespace modcsa::gpu {
namespace {

/// CUDA 12 and 13 give their copies the same name, and only the minor version tells them apart.
bool is_of_this_toolkit(void* library) {
  const auto property =
      reinterpret_cast<decltype(&cusparseGetProperty)>(dlsym(library, "cusparseGetProperty"));
  int minor = CUSPARSE_VER_MINOR;
  if (property != nullptr) property(MINOR_VERSION, &minor);
  return minor == CUSPARSE_VER_MINOR;
}

SparseLibrary load() {
  const std::string file = "libcusparse.so." + std::to_string(CUSPARSE_VER_MAJOR);
  std::vector<std::string> folders = library_folders(own_file());
  folders.insert(folders.begin(), MODCSA_CUDA_LIBRARY_DIR);
  void* const library = open_best(places_of_library(file, folders), is_of_this_toolkit);
  const auto find = [&]<class Function>(Function& function, const std::string& name) {
    function = reinterpret_cast<Function>(dlsym(library, name.c_str()));
    if (function == nullptr) throw MissingLibrary("the cuSPARSE library lacks " + name);
  };
  SparseLibrary table{};
  find(table.create, "cusparseCreate");
  find(table.destroy, "cusparseDestroy");
  find(table.set_stream, "cusparseSetStream");
  find(table.create_csr, "cusparseCreateCsr");
  find(table.destroy_sparse, "cusparseDestroySpMat");
  find(table.create_vector, "cusparseCreateDnVec");
  find(table.destroy_vector, "cusparseDestroyDnVec");
  find(table.create_dense, "cusparseCreateDnMat");
  find(table.destroy_dense, "cusparseDestroyDnMat");
  find(table.spmv_buffer_size, "cusparseSpMV_bufferSize");
  find(table.spmv, "cusparseSpMV");
  find(table.spmm_buffer_size, "cusparseSpMM_bufferSize");
  find(table.spmm, "cusparseSpMM");
  return table;
}

}  // namespace

const SparseLibrary& sparse_library() {
  static const SparseLibrary kTable = load();
  return kTable;
}

}  // namespace modcsa::gpu

// A double of cuSPARSE, which holds its caller to the documented contract and then does the product.
#include <algorithm>
#include <cstdint>

#include "emulator.hpp"
#include "kernels/gpu.hpp"
#include "sparse_library.hpp"

// NOLINTBEGIN(readability-identifier-naming): the header declares these names.
struct cusparseContext {
  cudaStream_t stream = nullptr;
  std::size_t asked_bytes = 0;
};
struct cusparseSpMatDescr {
  std::int64_t rows, columns, entries;
  const std::int32_t* offsets;
  const std::int32_t* indices;
  const double* values;
  mutable const void* workspace = nullptr;  ///< These two of its first product.
  mutable std::int64_t width = 0;
};
struct cusparseDnMatDescr {
  std::int64_t rows, columns, leading;
  double* values;
};
struct cusparseDnVecDescr : cusparseDnMatDescr {};
// NOLINTEND(readability-identifier-naming)

namespace modcsa::gpu {
namespace {

constexpr cusparseStatus_t kSuccess = CUSPARSE_STATUS_SUCCESS;

bool require(bool condition, const char* rule) {
  if (!condition) emulator::violate(std::string("cuSPARSE: ") + rule);
  return condition;
}

bool require_buffer(const void* start, std::int64_t bytes) {
  return require(reinterpret_cast<std::uintptr_t>(start) % 16 == 0, "a buffer is not aligned to 16 bytes") &&
         require(emulator::on_device(start, bytes), "a buffer is too small, or not on the device");
}

cusparseStatus_t ask(cusparseHandle_t handle, const cusparseSpMatDescr* a, std::size_t* bytes) {
  *bytes = handle->asked_bytes = 16 + a->entries;
  return kSuccess;
}

cusparseStatus_t product(cusparseHandle_t handle, const void* alpha, const cusparseSpMatDescr& a,
                         const cusparseDnMatDescr& b, const void* beta, const cusparseDnMatDescr& c,
                         cudaDataType type, void* workspace) {
  const std::size_t asked = std::exchange(handle->asked_bytes, 0);
  if (a.workspace == nullptr) std::tie(a.workspace, a.width) = std::pair(workspace, b.columns);
  const bool valid =
      require(a.workspace == workspace && a.width == b.columns,
              "a descriptor is bound to another buffer or routine") &&
      require(handle->stream != nullptr, "no stream is bound") &&
      require(asked > 0, "the buffer size was not asked first") &&
      require_buffer(workspace, static_cast<std::int64_t>(asked)) &&
      require(type == CUDA_R_64F, "the compute type differs") &&
      require(a.columns == b.rows && a.rows == c.rows && b.columns == c.columns, "the shapes do not match") &&
      require(a.entries > 0 && a.offsets[0] == 0 && a.offsets[a.rows] == a.entries,
              "the offsets do not span the entries") &&
      require(std::all_of(a.indices, a.indices + a.entries,
                          [&](int index) { return index >= 0 && index < a.columns; }),
              "a column is out of range");
  if (!valid) return CUSPARSE_STATUS_INVALID_VALUE;
  for (std::int64_t row = 0; row < a.rows; ++row) {
    for (std::int64_t column = 0; column < c.columns; ++column) {
      double sum = 0;
      // Backwards, since no order of summation is promised.
      for (std::int32_t entry = a.offsets[row + 1]; entry-- > a.offsets[row];)
        sum += a.values[entry] * b.values[a.indices[entry] * b.leading + column];
      double& result = c.values[row * c.leading + column];
      result = *static_cast<const double*>(alpha) * sum + *static_cast<const double*>(beta) * result;
    }
  }
  return kSuccess;
}

template <class Object>
cusparseStatus_t destroy(Object* object) {
  delete object;
  return kSuccess;
}

SparseLibrary make_double() {
  SparseLibrary table{};
  table.create = [](cusparseHandle_t* handle) {
    if (!emulator::machine().cusparse_starts) return CUSPARSE_STATUS_NOT_INITIALIZED;
    return *handle = new cusparseContext, kSuccess;
  };
  table.set_stream = [](cusparseHandle_t handle, cudaStream_t stream) {
    return handle->stream = stream, kSuccess;
  };
  table.destroy = destroy;
  table.destroy_sparse = destroy;
  table.destroy_vector = destroy;
  table.destroy_dense = destroy;
  table.create_csr = [](cusparseSpMatDescr_t* a, auto rows, auto columns, auto entries, void* offsets,
                        void* indices, void* values, auto offset_type, auto index_type, auto base,
                        auto type) {
    require(offset_type == CUSPARSE_INDEX_32I && index_type == offset_type &&
                base == CUSPARSE_INDEX_BASE_ZERO && type == CUDA_R_64F,
            "the types do not match the data");
    require_buffer(offsets, 4 * (rows + 1));
    require_buffer(indices, 4 * entries);
    require_buffer(values, 8 * entries);
    *a = new cusparseSpMatDescr{rows,
                                columns,
                                entries,
                                static_cast<std::int32_t*>(offsets),
                                static_cast<std::int32_t*>(indices),
                                static_cast<double*>(values)};
    return kSuccess;
  };
  table.create_vector = [](cusparseDnVecDescr_t* x, auto size, void* values, auto type) {
    require(type == CUDA_R_64F && require_buffer(values, 8 * size), "a vector is not of doubles");
    *x = new cusparseDnVecDescr{{size, 1, 1, static_cast<double*>(values)}};
    return kSuccess;
  };
  table.create_dense = [](cusparseDnMatDescr_t* b, auto rows, auto columns, auto leading, void* values,
                          auto type, auto order) {
    require(type == CUDA_R_64F && order == CUSPARSE_ORDER_ROW && leading >= columns &&
                require_buffer(values, 8 * rows * leading),
            "a dense matrix is not row-major doubles");
    *b = new cusparseDnMatDescr{rows, columns, leading, static_cast<double*>(values)};
    return kSuccess;
  };
  table.spmv_buffer_size = [](auto handle, auto, auto, auto a, auto, auto, auto, auto, auto, auto bytes) {
    return ask(handle, a, bytes);
  };
  table.spmm_buffer_size = [](auto handle, auto, auto, auto, auto a, auto, auto, auto, auto, auto,
                              auto bytes) { return ask(handle, a, bytes); };
  table.spmv = [](auto handle, auto operation, auto alpha, auto a, auto x, auto beta, auto y, auto type,
                  auto algorithm, void* workspace) {
    require(operation == CUSPARSE_OPERATION_NON_TRANSPOSE && algorithm == CUSPARSE_SPMV_CSR_ALG2,
            "this SpMV does not repeat");
    return product(handle, alpha, *a, *x, beta, *y, type, workspace);
  };
  table.spmm = [](auto handle, auto of_a, auto of_b, auto alpha, auto a, auto b, auto beta, auto c, auto type,
                  auto, void* workspace) {
    require(of_a == CUSPARSE_OPERATION_NON_TRANSPOSE && of_b == of_a, "an operand is transposed");
    return product(handle, alpha, *a, *b, beta, *c, type, workspace);
  };
  return table;
}

}  // namespace

const SparseLibrary& sparse_library() {
  static const SparseLibrary kTable = make_double();
  if (!emulator::machine().has_cusparse) throw MissingLibrary("the cuSPARSE library is not installed");
  return kTable;
}

}  // namespace modcsa::gpu

#include "sparse_product.hpp"

#include <string>

namespace modcsa::gpu {
namespace {

void check_sparse(cusparseStatus_t status) {
  if (status == CUSPARSE_STATUS_ALLOC_FAILED) throw OutOfMemory("it has too little free memory for cuSPARSE");
  if (status != CUSPARSE_STATUS_SUCCESS)
    throw DeviceError("cuSPARSE failed with status " + std::to_string(status));
}

template <class Pointer, class Destroy, class... Parameters, class... Arguments>
Owned<Pointer> create(cusparseStatus_t (*make)(Pointer*, Parameters...), Destroy destroy,
                      Arguments... arguments) {
  Pointer object = nullptr;
  check_sparse(make(&object, arguments...));
  return {object, destroy};
}

}  // namespace

Owned<cusparseHandle_t> make_sparse_handle(const Stream& stream) {
  const SparseLibrary& library = sparse_library();
  auto handle = create(library.create, library.destroy);
  check_sparse(library.set_stream(handle.get(), stream.handle()));
  return handle;
}

SparseSlice::SparseSlice(Stream& stream, cusparseHandle_t handle, const FieldSlice& slice,
                         std::size_t columns)
    : stream_(stream),
      handle_(handle),
      columns_(static_cast<std::int64_t>(columns)),
      nodes_(stream, slice.nodes),
      offsets_(stream, slice.offsets),
      indices_(stream, slice.columns),
      weights_(stream, std::vector<double>(slice.weights.begin(), slice.weights.end())) {
  if (slice.columns.empty()) return;
  const SparseLibrary& library = sparse_library();
  matrix_ = create(library.create_csr, library.destroy_sparse, nodes_.size(), columns_, indices_.size(),
                   offsets_.data(), indices_.data(), weights_.data(), CUSPARSE_INDEX_32I, CUSPARSE_INDEX_32I,
                   CUSPARSE_INDEX_BASE_ZERO, CUDA_R_64F);
}

void SparseSlice::reserve_workspace(std::size_t bytes) {
  if (workspace_.data() == nullptr || workspace_.size() < bytes) workspace_ = Buffer<char>(stream_, bytes);
}

void SparseSlice::multiply(double* operand, std::size_t width, double* product) {
  // The product starts from zeros, so that no stray NaN survives the factor of 0.
  stream_.fill(product, 0, nodes_.size() * width * sizeof(double));
  if (!matrix_) return;
  const SparseLibrary& library = sparse_library();
  constexpr cusparseOperation_t kPlain = CUSPARSE_OPERATION_NON_TRANSPOSE;
  const double one = 1;
  const double zero = 0;
  std::size_t bytes = 0;
  if (width == 1) {
    const auto x = create(library.create_vector, library.destroy_vector, columns_, operand, CUDA_R_64F);
    const auto y = create(library.create_vector, library.destroy_vector, nodes_.size(), product, CUDA_R_64F);
    check_sparse(library.spmv_buffer_size(handle_, kPlain, &one, matrix_.get(), x.get(), &zero, y.get(),
                                          CUDA_R_64F, CUSPARSE_SPMV_CSR_ALG2, &bytes));
    reserve_workspace(bytes);
    check_sparse(library.spmv(handle_, kPlain, &one, matrix_.get(), x.get(), &zero, y.get(), CUDA_R_64F,
                              CUSPARSE_SPMV_CSR_ALG2, workspace_.data()));
    return;
  }
  const auto b = create(library.create_dense, library.destroy_dense, columns_, width, width, operand,
                        CUDA_R_64F, CUSPARSE_ORDER_ROW);
  const auto c = create(library.create_dense, library.destroy_dense, nodes_.size(), width, width, product,
                        CUDA_R_64F, CUSPARSE_ORDER_ROW);
  check_sparse(library.spmm_buffer_size(handle_, kPlain, kPlain, &one, matrix_.get(), b.get(), &zero, c.get(),
                                        CUDA_R_64F, CUSPARSE_SPMM_CSR_ALG2, &bytes));
  reserve_workspace(bytes);
  check_sparse(library.spmm(handle_, kPlain, kPlain, &one, matrix_.get(), b.get(), &zero, c.get(), CUDA_R_64F,
                            CUSPARSE_SPMM_CSR_ALG2, workspace_.data()));
}

}  // namespace modcsa::gpu

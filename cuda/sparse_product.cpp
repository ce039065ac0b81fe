#include "sparse_product.hpp"
#include "kernels/gpu.hpp"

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
  cusparseHandle_t made = nullptr;
  if (const cusparseStatus_t status = library.create(&made); status != CUSPARSE_STATUS_SUCCESS)
    throw MissingLibrary("cuSPARSE does not start (status " + std::to_string(status) + ")");
  Owned<cusparseHandle_t> handle(made, library.destroy);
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
      weights_(stream, std::vector<double>(slice.weights.begin(), slice.weights.end())) {}

SparseSlice::Plan& SparseSlice::plan_for(std::size_t width) {
  Plan& plan = plans_[width];
  if (plan.matrix) return plan;
  const SparseLibrary& library = sparse_library();
  plan.matrix = create(library.create_csr, library.destroy_sparse, nodes_.size(), columns_, indices_.size(),
                       offsets_.data(), indices_.data(), weights_.data(), CUSPARSE_INDEX_32I,
                       CUSPARSE_INDEX_32I, CUSPARSE_INDEX_BASE_ZERO, CUDA_R_64F);
  return plan;
}

void SparseSlice::multiply(double* operand, std::size_t width, double* product) {
  // The product starts from zeros, so that no stray NaN survives the factor of 0.
  stream_.fill(product, 0, nodes_.size() * width * sizeof(double));
  if (indices_.size() == 0) return;
  Plan& plan = plan_for(width);
  const auto workspace = [&](std::size_t bytes) {
    if (plan.workspace.data() == nullptr) plan.workspace = Buffer<char>(stream_, bytes);
    return plan.workspace.data();
  };
  const SparseLibrary& library = sparse_library();
  constexpr cusparseOperation_t kPlain = CUSPARSE_OPERATION_NON_TRANSPOSE;
  const double one = 1;
  const double zero = 0;
  std::size_t bytes = 0;
  if (width == 1) {
    const auto x = create(library.create_vector, library.destroy_vector, columns_, operand, CUDA_R_64F);
    const auto y = create(library.create_vector, library.destroy_vector, nodes_.size(), product, CUDA_R_64F);
    check_sparse(library.spmv_buffer_size(handle_, kPlain, &one, plan.matrix.get(), x.get(), &zero, y.get(),
                                          CUDA_R_64F, CUSPARSE_SPMV_CSR_ALG2, &bytes));
    check_sparse(library.spmv(handle_, kPlain, &one, plan.matrix.get(), x.get(), &zero, y.get(), CUDA_R_64F,
                              CUSPARSE_SPMV_CSR_ALG2, workspace(bytes)));
    return;
  }
  const auto b = create(library.create_dense, library.destroy_dense, columns_, width, width, operand,
                        CUDA_R_64F, CUSPARSE_ORDER_ROW);
  const auto c = create(library.create_dense, library.destroy_dense, nodes_.size(), width, width, product,
                        CUDA_R_64F, CUSPARSE_ORDER_ROW);
  check_sparse(library.spmm_buffer_size(handle_, kPlain, kPlain, &one, plan.matrix.get(), b.get(), &zero,
                                        c.get(), CUDA_R_64F, CUSPARSE_SPMM_CSR_ALG2, &bytes));
  check_sparse(library.spmm(handle_, kPlain, kPlain, &one, plan.matrix.get(), b.get(), &zero, c.get(),
                            CUDA_R_64F, CUSPARSE_SPMM_CSR_ALG2, workspace(bytes)));
}

}  // namespace modcsa::gpu

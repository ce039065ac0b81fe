// One slice of the adjacency matrix, times a dense operand. The sums are of integers, so exact in any order.
#pragma once

#include <memory>

#include "kernels/field_rules.hpp"
#include "sparse_library.hpp"
#include "stream.hpp"

namespace modcsa::gpu {

/// Owns an object of cuSPARSE.
template <class Pointer>
using Owned = std::shared_ptr<std::remove_pointer_t<Pointer>>;

Owned<cusparseHandle_t> make_sparse_handle(const Stream& stream);

class SparseSlice {
 public:
  SparseSlice(Stream& stream, cusparseHandle_t handle, const FieldSlice& slice, std::size_t columns);

  /// `operand` and `product` are row-major, `width` wide. A width of 1 is an SpMV, and any other an SpMM.
  void multiply(double* operand, std::size_t width, double* product);
  [[nodiscard]] const Buffer<std::int32_t>& nodes() const { return nodes_; }

 private:
  /// cuSPARSE may bind a buffer to a descriptor and a routine, so each width of operand gets its own of both.
  struct Plan {
    Owned<cusparseSpMatDescr_t> matrix;
    Buffer<char> workspace;
  };
  Plan& plan_for(std::size_t width);

  Stream& stream_;
  cusparseHandle_t handle_;
  std::int64_t columns_;
  Buffer<std::int32_t> nodes_;
  Buffer<std::int32_t> offsets_;
  Buffer<std::int32_t> indices_;
  Buffer<double> weights_;
  std::map<std::size_t, Plan> plans_;
};

}  // namespace modcsa::gpu

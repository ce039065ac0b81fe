// Mean-field annealing (kernels/field_rules.hpp) on the device.
#pragma once

#include "sparse_product.hpp"

namespace modcsa::gpu {

class DeviceField {
 public:
  DeviceField(Stream& stream, const FieldGraph& graph);

  [[nodiscard]] std::uint64_t identity() const { return identity_; }
  std::vector<double> multiply(const std::vector<std::int32_t>& vector);
  void anneal(const FieldGraph& graph, const std::vector<FieldSweep>& sweeps, Means& means,
              const Meanwhile& meanwhile);

 private:
  Stream& stream_;
  std::uint64_t identity_;
  Owned<cusparseHandle_t> handle_;
  Buffer<FieldMass> masses_;
  std::vector<SparseSlice> slices_;
  std::size_t most_rows_ = 0;
};

}  // namespace modcsa::gpu

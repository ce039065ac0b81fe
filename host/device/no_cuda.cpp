#include "kernels/gpu.hpp"

namespace modcsa {
namespace {

#ifdef MODCSA_NO_CUDA_BECAUSE
constexpr const char* kCause = "this program was built without CUDA, since " MODCSA_NO_CUDA_BECAUSE;
#else
constexpr const char* kCause = "this library was built without CUDA";
#endif

}  // namespace

std::string gpu_architectures() {
  return "";
}
bool has_gpu_driver() {
  return false;
}
std::vector<GpuInfo> list_gpus() {
  throw DeviceError(kCause);
}
std::unique_ptr<Backend> make_gpu_backend(int /*index*/, const GpuTuning& /*tuning*/) {
  throw DeviceError(kCause);
}

}  // namespace modcsa

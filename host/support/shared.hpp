#pragma once

/// For the small functions of inner loops, which a compiler would leave out of line in so large a unit.
#define MODCSA_INLINE __attribute__((always_inline)) inline

/// For a function that holds an inner loop: all that it calls is inlined.
#define MODCSA_KERNEL __attribute__((flatten, noinline))

/// Marks a rule that both back ends compile.
#ifdef __CUDACC__
#define MODCSA_SHARED __host__ __device__ __forceinline__
#else
#define MODCSA_SHARED MODCSA_INLINE
#endif

namespace modcsa {

/// `first ? one : other` for integers, where a compiler for the CPU would make a branch that is often
/// mispredicted.
template <class Integer>
MODCSA_SHARED Integer choose(bool first, Integer one, Integer other) {
#ifdef __CUDA_ARCH__
  return first ? one : other;
#else
  return other ^ ((one ^ other) & -static_cast<Integer>(first));
#endif
}

}  // namespace modcsa

/// Keeps a loop of few turns from being unrolled, which on a GPU costs more registers than there are.
#ifdef __CUDA_ARCH__
#define MODCSA_ROLLED _Pragma("unroll 1")
#else
#define MODCSA_ROLLED
#endif

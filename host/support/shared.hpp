#pragma once

/// For the small functions of inner loops, which a compiler would leave out of line in so large a unit.
#define MODCSA_INLINE __attribute__((always_inline)) inline

/// Marks a rule that both back ends compile.
#ifdef __CUDACC__
#define MODCSA_SHARED __host__ __device__ __forceinline__
#else
#define MODCSA_SHARED MODCSA_INLINE
#endif

/// Keeps a loop of few turns from being unrolled, which on a GPU costs more registers than there are.
#ifdef __CUDA_ARCH__
#define MODCSA_ROLLED _Pragma("unroll 1")
#else
#define MODCSA_ROLLED
#endif

#pragma once

/// For the small functions of inner loops, which a compiler would leave out of line in so large a unit.
#define MODCSA_INLINE __attribute__((always_inline)) inline

/// Marks a rule that both back ends compile.
#ifdef __CUDACC__
#define MODCSA_SHARED __host__ __device__ __forceinline__
#else
#define MODCSA_SHARED MODCSA_INLINE
#endif

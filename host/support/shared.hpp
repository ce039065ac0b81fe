#pragma once

/// Marks a function that both the host and the device compile.
#ifdef __CUDACC__
#define MODCSA_SHARED __host__ __device__ __forceinline__
#else
#define MODCSA_SHARED inline
#endif

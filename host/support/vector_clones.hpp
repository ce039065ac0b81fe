#pragma once

/// Compiles a function for several instruction sets, of which the loader picks the best that the CPU has.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define MODCSA_VECTOR_CLONES __attribute__((target_clones("default", "avx2")))
#else
#define MODCSA_VECTOR_CLONES
#endif

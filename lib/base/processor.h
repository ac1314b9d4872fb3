/* The instruction sets for which kernels are built. */
#pragma once

typedef enum sph_isa { SPH_ISA_PORTABLE, SPH_ISA_AVX2, SPH_ISA_AVX512 } sph_isa;

/* The widest that both this build and this processor have. */
static inline sph_isa sph_best_isa(void) {
#if defined(__x86_64__)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
    return SPH_ISA_PORTABLE;
  return __builtin_cpu_supports("avx512f") ? SPH_ISA_AVX512 : SPH_ISA_AVX2;
#else
  return SPH_ISA_PORTABLE;
#endif
}

enum { SPH_MOST_LANES = 8 };

static inline int sph_isa_lanes(sph_isa isa) {
  return 2 << isa;
}

/* Declares the copies of a constant table, and picks the address of one. */
#if defined(__x86_64__)
#define SPH_DECLARE_PER_ISA(type, name)                                                            \
  extern const type name##_portable, name##_avx2, name##_avx512
#define SPH_FOR_ISA(isa, name)                                                                     \
  ((isa) == SPH_ISA_AVX512 ? &name##_avx512                                                        \
   : (isa) == SPH_ISA_AVX2 ? &name##_avx2                                                          \
                           : &name##_portable)
#else
#define SPH_DECLARE_PER_ISA(type, name) extern const type name##_portable
#define SPH_FOR_ISA(isa, name) ((void)(isa), &name##_portable)
#endif

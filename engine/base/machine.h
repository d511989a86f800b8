/* What the processor and the operating system offer. */
#pragma once

#include <stddef.h>

#include "base/status.h"

#ifdef __clang__
#define FH_COMPILER __VERSION__
#else
#define FH_COMPILER "GCC " __VERSION__
#endif

typedef enum { FH_PORTABLE, FH_AVX2, FH_AVX512, FH_ISA_COUNT } fh_isa;

/* A file NAME.kernel.c is compiled once for each instruction set, and exports one table of functions. */
#if defined(__x86_64__)
#define FH_DECLARE_KERNELS(type) extern const type type##_portable, type##_avx2, type##_avx512
#define FH_KERNELS(type, isa)                                                                                \
    ((isa) == FH_AVX512 ? &type##_avx512 : (isa) == FH_AVX2 ? &type##_avx2 : &type##_portable)
#else
#define FH_DECLARE_KERNELS(type) extern const type type##_portable
#define FH_KERNELS(type, isa) ((void)(isa), &type##_portable)
#endif

const char *fh_isa_name(fh_isa isa);
bool fh_isa_available(fh_isa isa);

/* The set that FLATHIST_KERNELS names, or else the widest available. */
bool fh_isa_choose(fh_isa *isa, fh_status *status);

/* These leave out control groups, which lua/flathist/machine.lua reads. */
int fh_allowed_cores(void);
double fh_memory_bytes(void); /* physical memory, or the limit on this process */
double fh_open_file_limit(void);

/* The file of the running program, or NULL. The caller frees it. */
char *fh_program_path(const char *called_as);

double fh_wall_seconds(void);
double fh_thread_seconds(void);

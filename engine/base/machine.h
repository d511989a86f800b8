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

/* Cores that this process may use. */
int fh_core_count(void);

/* Physical memory, or the limit on this process or its job where that is lower. */
double fh_memory_bytes(void);

/* The lowest limit on this process's control group and its parents, which is where Slurm and containers put
 * theirs. Infinite if there is none. /proc and /sys are sought under `root`. */
double fh_cgroup_memory_limit(const char *root);
/* Likewise in cores, which need not be whole. A container has such a quota, and no affinity. */
double fh_cgroup_processor_limit(const char *root);

double fh_open_file_limit(void);

/* The file of the running program, or NULL. The caller frees it. */
char *fh_program_path(const char *called_as);

void fh_processor_name(char *name, size_t capacity);
double fh_wall_seconds(void);
double fh_thread_seconds(void);

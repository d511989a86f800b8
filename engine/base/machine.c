#include "base/machine.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

const char *fh_isa_name(fh_isa isa)
{
    static const char *const names[FH_ISA_COUNT] = {"portable", "avx2", "avx512"};
    return names[isa];
}

bool fh_isa_available(fh_isa isa)
{
#if defined(__x86_64__)
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
    if (isa == FH_AVX2)
        return avx2;
    if (isa == FH_AVX512)
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
               __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
#endif
    return isa == FH_PORTABLE;
}

bool fh_isa_choose(fh_isa *isa, fh_status *status)
{
    const char *wanted = getenv("FLATHIST_KERNELS");
    const bool forced = wanted && *wanted;
    for (int candidate = FH_ISA_COUNT - 1; candidate >= 0; candidate--) {
        *isa = (fh_isa)candidate;
        if (forced ? strcmp(wanted, fh_isa_name(*isa)) != 0 : !fh_isa_available(*isa))
            continue;
        return fh_isa_available(*isa) ||
               FH_FAIL(status, FH_BAD_INPUT, "FLATHIST_KERNELS: this processor lacks %s", wanted);
    }
    return FH_FAIL(status, FH_BAD_INPUT, "FLATHIST_KERNELS must be avx512, avx2 or portable, not '%s'",
                   wanted);
}

int fh_allowed_cores(void)
{
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

double fh_memory_bytes(void)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit = {.rlim_cur = RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &limit);
    return fmin(physical, (double)limit.rlim_cur);
}

double fh_open_file_limit(void)
{
    struct rlimit limit = {.rlim_cur = RLIM_INFINITY};
    getrlimit(RLIMIT_NOFILE, &limit);
    return (double)limit.rlim_cur;
}

char *fh_program_path(const char *called_as)
{
#ifdef __APPLE__
    char path[PATH_MAX];
    return realpath(_NSGetExecutablePath(path, &(uint32_t){sizeof path}) == 0 ? path : called_as, NULL);
#else
    return realpath(access("/proc/self/exe", F_OK) == 0 ? "/proc/self/exe" : called_as, NULL);
#endif
}

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double fh_wall_seconds(void)
{
    return seconds_on(CLOCK_MONOTONIC);
}

double fh_thread_seconds(void)
{
    return seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

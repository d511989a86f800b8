#include "base/machine.h"

#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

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

int fh_core_count(void)
{
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

/* Copies the first line of a file that starts with `prefix`. */
static bool find_line(const char *path, const char *prefix, char *line, int capacity)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return false;
    bool found = false;
    while (!found && fgets(line, capacity, file))
        found = strncmp(line, prefix, strlen(prefix)) == 0;
    fclose(file);
    return found;
}

double fh_memory_bytes(void)
{
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        bytes = fmin(bytes, (double)limit.rlim_cur);
    char line[64];
    if (find_line("/sys/fs/cgroup/memory.max", "", line, sizeof line) && strtod(line, NULL) > 0)
        bytes = fmin(bytes, strtod(line, NULL));
    return bytes;
}

void fh_processor_name(char *name, size_t capacity)
{
    char line[256];
    const char *colon =
        find_line("/proc/cpuinfo", "model name", line, sizeof line) ? strchr(line, ':') : NULL;
    const char *text = colon ? colon + 2 : "unknown";
    snprintf(name, capacity, "%.*s", (int)strcspn(text, "\n"), text);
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

#include "base/machine.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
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

/* A limit of one control group, from its folder; 0 or less if it has none. */
typedef double limit_reader(const char *folder, bool version_1);

static double number_in(const char *folder, const char *name, int position)
{
    char path[3 * PATH_MAX], line[64], *rest = line;
    snprintf(path, sizeof path, "%s/%s", folder, name);
    double number = 0;
    for (int n = find_line(path, "", line, sizeof line) ? 0 : position + 1; n <= position; n++)
        number = strtod(rest, &rest);
    return number;
}

static double memory_limit(const char *folder, bool version_1)
{
    return number_in(folder, version_1 ? "memory.limit_in_bytes" : "memory.max", 0);
}

static double processor_limit(const char *folder, bool version_1)
{
    return version_1 ? number_in(folder, "cpu.cfs_quota_us", 0) / number_in(folder, "cpu.cfs_period_us", 0)
                     : number_in(folder, "cpu.max", 0) / number_in(folder, "cpu.max", 1);
}

/* The lowest limit of our groups and of their parents. Version 1 has a tree for each controller. */
static double lowest_limit(const char *root, const char *controller, limit_reader *limit_of)
{
    char line[PATH_MAX], folder[2 * PATH_MAX], names[128], wanted[32];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    snprintf(wanted, sizeof wanted, ",%s,", controller);
    FILE *groups = fopen(line, "r");
    if (!groups)
        return INFINITY;
    double lowest = INFINITY;
    while (fgets(line, sizeof line, groups)) {
        char *own = strchr(line, ':'), *group = own ? strchr(own + 1, ':') : NULL;
        if (!group)
            continue;
        const bool version_1 = group > own + 1;
        snprintf(names, sizeof names, ",%.*s,", (int)(group++ - own - 1), own + 1);
        for (char *end = group + strcspn(group, "\n"); end && (!version_1 || strstr(names, wanted));
             end = strrchr(group, '/')) {
            *end = '\0';
            snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, version_1 ? controller : ".",
                     group);
            const double limit = limit_of(folder, version_1);
            lowest = limit > 0 ? fmin(lowest, limit) : lowest;
        }
    }
    fclose(groups);
    return lowest;
}

double fh_cgroup_memory_limit(const char *root)
{
    return lowest_limit(root, "memory", memory_limit);
}

double fh_cgroup_processor_limit(const char *root)
{
    return lowest_limit(root, "cpu", processor_limit);
}

static int allowed_cores(void)
{
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}

int fh_core_count(void)
{
    return (int)fmin(allowed_cores(), ceil(fh_cgroup_processor_limit("")));
}

double fh_memory_bytes(void)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit = {.rlim_cur = RLIM_INFINITY};
    getrlimit(RLIMIT_AS, &limit);
    return fmin(physical, fmin((double)limit.rlim_cur, fh_cgroup_memory_limit("")));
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

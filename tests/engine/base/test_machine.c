#include "support.h"

#include <ftw.h>
#include <sys/stat.h>

#include "base/machine.h"

static void put(const char *root, const char *name, const char *text)
{
    char path[512];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

TEST(the_memory_limit_is_the_lowest_of_a_cgroup_and_its_parents)
{
    const scratch_path scratch = scratch_file("", 0);
    const char *root = scratch.text;
    remove(root);
    assert_true(isinf(fh_cgroup_memory_limit(root)));

    put(root, "proc/self/cgroup", "0::/slurm/job_7/step_0\n");
    put(root, "sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
    put(root, "sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
    assert_true(isinf(fh_cgroup_memory_limit(root)));
    put(root, "sys/fs/cgroup/memory.max", "9000000000\n");
    assert_close(fh_cgroup_memory_limit(root), 9e9, 0);
    put(root, "sys/fs/cgroup/slurm/job_7/memory.max", "8000000000\n");
    assert_close(fh_cgroup_memory_limit(root), 8e9, 0);
    put(root, "sys/fs/cgroup/slurm/job_7/step_0/memory.max", "7000000000\n");
    assert_close(fh_cgroup_memory_limit(root), 7e9, 0);

    /* Version 1 has a tree for each controller, and a huge number for no limit. */
    put(root, "proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n");
    put(root, "sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000\n");
    put(root, "sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes", "9223372036854771712\n");
    put(root, "sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "6000000000\n");
    assert_close(fh_cgroup_memory_limit(root), 6e9, 0);
    nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

TEST(the_processor_limit_is_a_quota_over_its_period)
{
    const scratch_path scratch = scratch_file("", 0);
    const char *root = scratch.text;
    remove(root);
    put(root, "proc/self/cgroup", "0::/pod/box\n");
    put(root, "sys/fs/cgroup/pod/box/cpu.max", "max 100000\n");
    assert_true(isinf(fh_cgroup_processor_limit(root)));
    put(root, "sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
    assert_close(fh_cgroup_processor_limit(root), 2.5, 0);

    put(root, "proc/self/cgroup", "6:cpuset:/other\n5:cpu,cpuacct:/box\n");
    put(root, "sys/fs/cgroup/cpu/box/cpu.cfs_quota_us", "-1\n");
    put(root, "sys/fs/cgroup/cpu/box/cpu.cfs_period_us", "50000\n");
    put(root, "sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "1000\n");
    put(root, "sys/fs/cgroup/cpu/other/cpu.cfs_period_us", "50000\n");
    assert_true(isinf(fh_cgroup_processor_limit(root)));
    put(root, "sys/fs/cgroup/cpu/box/cpu.cfs_quota_us", "200000\n");
    assert_close(fh_cgroup_processor_limit(root), 4, 0);
    nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_memory_limit_is_the_lowest_of_a_cgroup_and_its_parents),
        cmocka_unit_test(the_processor_limit_is_a_quota_over_its_period)};
    return cmocka_run_group_tests_name("machine", tests, NULL, NULL);
}

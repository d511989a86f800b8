#include "parallel/team.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/machine.h"
#include "base/numeric.h"
#include "parallel/helper.h"
#include "parallel/messages.h"
#include "parallel/signals.h"
#include "store/disk.h"

typedef struct {
    const char *name; /* NULL if there is none */
    long processes;
    bool connects; /* it offers MPI a way to find the other processes */
} launcher;

/* Slurm comes last, since mpirun may be running inside one of its steps. Its PMI-1 library leaves no mark but
 * the variables that it works from. */
static launcher find_launcher(void)
{
    static const char *const known[][2] = {{"OMPI_COMM_WORLD_SIZE", "Open MPI's mpirun"},
                                           {"PMI_SIZE", "a PMI launcher such as MPICH's mpiexec"},
                                           {"SLURM_STEP_NUM_TASKS", "srun"}};
    for (size_t n = 0; n < FH_COUNT(known); n++) {
        const char *size = getenv(known[n][0]);
        if (size)
            return (launcher){known[n][1], strtol(size, NULL, 10),
                              n + 1 < FH_COUNT(known) || getenv("PMIX_RANK") ||
                                  (getenv("SLURM_NPROCS") && getenv("SLURM_PROCID"))};
    }
    return (launcher){.processes = 1};
}

static void obstruct(fh_team *team, const launcher *started_by, const char *cause, const char *remedy)
{
    fh_status_set(&team->obstacle, FH_FAILED,
                  "%s started %ld processes, but %s; %s, or give --no-mpi if each has a command of its own",
                  started_by->name, started_by->processes, cause, remedy);
}

#ifdef FH_WITH_MPI

#ifdef OPEN_MPI
#define MPI_NAME "Open MPI"
#else
#define MPI_NAME "MPICH or another MPI"
#endif

/* A launcher starts a rank elsewhere if its node lacks the folder, and that is not the user's wish. */
static uint64_t hash_of_folder(void)
{
    char own[FH_PATH_ROOM] = "", first[FH_PATH_ROOM];
    if (!getcwd(own, sizeof own))
        own[0] = '\0';
    memcpy(first, own, sizeof first);
    MPI_Bcast(first, sizeof first, MPI_CHAR, 0, MPI_COMM_WORLD);
    struct stat here, there;
    const bool moved = stat(first, &there) == 0 && stat(".", &here) == 0 &&
                       (here.st_ino != there.st_ino || here.st_dev != there.st_dev);
    return moved ? fh_hash_bytes(0, own, strlen(own)) : 0;
}

/* Lists the ranks that have the same command as this one. */
static void find_members(fh_team *team, char *const *argv, int ranks)
{
    struct {
        uint64_t command, bound_to_one_core;
    } own = {hash_of_folder(), team->bound_to_one_core}, *all = calloc((size_t)ranks, sizeof own);
    for (int n = 1; argv[n]; n++)
        own.command = fh_hash_bytes(own.command, argv[n], strlen(argv[n]) + 1);
    team->rank = calloc((size_t)ranks, sizeof *team->rank);
    team->load = calloc((size_t)ranks, sizeof *team->load);
    if (!all || !team->rank ||
        !team->load) /* the other ranks are waiting, and there is no way to tell them */
        fh_end_job("out of memory");
    MPI_Allgather(&own, sizeof own, MPI_BYTE, all, sizeof own, MPI_BYTE, MPI_COMM_WORLD);
    int members = 0;
    for (int rank = 0; rank < ranks; rank++)
        if (all[rank].command == own.command) {
            team->rank[members++] = rank;
            team->bound_to_one_core |= all[rank].bound_to_one_core != 0;
        }
    team->helpers = members - 1;
    free(all);
}

static bool join_by_mpi(fh_team *team, char *const *argv, const launcher *started_by)
{
    /* MPI's own threads, and the helpers, must leave the stop signals to the leader's main thread. */
    fh_hold_stop_signals(true);
    int provided, rank, ranks;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    find_members(team, argv, ranks);
    if (ranks == 1)
        obstruct(team, started_by, "flathist was built with " MPI_NAME ", which finds each of them alone",
                 "use the launcher of that MPI, or srun with --mpi=pmix or --mpi=pmi2");
    if (rank == team->rank[0]) {
        fh_hold_stop_signals(false);
        return true;
    }
    fh_serve_leader(team->rank[0]);
    team->helpers = 0;
    return false;
}

#else

static bool join_by_mpi(fh_team *team, char *const *argv, const launcher *started_by)
{
    (void)argv;
    obstruct(team, started_by, "flathist was built without MPI",
             "install Open MPI or MPICH and run make again");
    return true;
}

#endif

static bool declines_mpi(char *const *argv)
{
    for (int n = 1; argv[n] && strcmp(argv[n], "--") != 0; n++)
        if (strcmp(argv[n], "--no-mpi") == 0)
            return true;
    return false;
}

/* Without a launcher MPI is left alone, since MPI_Init would start a daemon. */
bool fh_team_join(fh_team *team, char *const *argv)
{
    const launcher started_by = find_launcher();
    *team = (fh_team){.bound_to_one_core = started_by.name && fh_allowed_cores() == 1};
    if (started_by.processes <= 1 || declines_mpi(argv))
        return true;
    if (started_by.connects)
        return join_by_mpi(team, argv, &started_by);
    obstruct(team, &started_by, "without PMI, so MPI cannot join them",
             "use mpirun, srun --mpi=pmix or srun --mpi=pmi2");
    return true;
}

void fh_team_leave(fh_team *team)
{
    for (; team->helpers > 0; team->helpers--)
        fh_send(team->rank[team->helpers], &(fh_command){.kind = FH_QUIT}, sizeof(fh_command));
#ifdef FH_WITH_MPI
    if (team->rank)
        MPI_Finalize();
#endif
    free(team->rank);
    free(team->load);
    *team = (fh_team){0};
}

#include "run/ranks.h"

#include <stdlib.h>

#include "run/threads.h"

/* The number of processes that a launcher has started; 1 without one. MPI_Init alone would start a daemon. */
static long launched_processes(void)
{
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    size = size ? size : getenv("PMI_SIZE");
    size = size || !getenv("PMIX_RANK") ? size : getenv("SLURM_STEP_NUM_TASKS");
    return size ? strtol(size, NULL, 10) : 1;
}

#ifndef FH_WITH_MPI

fh_rank_role fh_ranks_start(void)
{
    return launched_processes() > 1 ? FH_RANKS_UNAVAILABLE : FH_LEADER;
}

void fh_ranks_stop(void)
{
}

bool fh_built_with_mpi(void)
{
    return false;
}

int fh_rank_count(void)
{
    return 1;
}

void fh_ranks_open_model(uint64_t key, const fh_model_spec *spec)
{
    (void)key;
    (void)spec;
}

void fh_ranks_close_model(uint64_t key)
{
    (void)key;
}

void fh_ranks_perform(fh_task *task, size_t count, int threads)
{
    fh_tasks_perform(task, count, threads);
}

#else

#include "run/messages.h"
#include "run/signals.h"

fh_rank_role fh_ranks_start(void)
{
    if (launched_processes() <= 1)
        return FH_LEADER;
    /* MPI's own threads, and the helpers, must leave the stop signals to the leader's main thread. */
    const sigset_t before = fh_stop_signals_hold();
    int provided, rank;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 0) {
        fh_stop_signals_restore(&before);
        return FH_LEADER;
    }
    fh_serve_leader();
    MPI_Finalize();
    return FH_HELPER_DONE;
}

bool fh_built_with_mpi(void)
{
    return true;
}

int fh_rank_count(void)
{
    int initialised, count = 1;
    MPI_Initialized(&initialised);
    if (initialised)
        MPI_Comm_size(MPI_COMM_WORLD, &count);
    return count;
}

static void tell_helpers(fh_command command)
{
    for (int rank = 1; rank < fh_rank_count(); rank++)
        fh_pass(FH_SEND, rank, &command, sizeof command);
}

void fh_ranks_stop(void)
{
    int initialised;
    MPI_Initialized(&initialised);
    tell_helpers((fh_command){.kind = FH_QUIT});
    if (initialised)
        MPI_Finalize();
}

void fh_ranks_open_model(uint64_t key, const fh_model_spec *spec)
{
    const size_t bytes = spec->couplings ? fh_couplings_bytes(spec->couplings->count) : 0;
    tell_helpers((fh_command){.kind = FH_OPEN_MODEL, .key = key, .model = *spec, .coupling_bytes = bytes});
    for (int rank = 1; bytes > 0 && rank < fh_rank_count(); rank++)
        MPI_Send(spec->couplings, (int)bytes, MPI_BYTE, rank, 0, MPI_COMM_WORLD);
}

void fh_ranks_close_model(uint64_t key)
{
    tell_helpers((fh_command){.kind = FH_CLOSE_MODEL, .key = key});
}

static int costliest_first(const void *a, const void *b)
{
    const fh_task *first = a, *second = b;
    if (first->cost != second->cost)
        return first->cost < second->cost ? 1 : -1;
    return (first->walker > second->walker) - (first->walker < second->walker);
}

static int by_rank(const void *a, const void *b)
{
    const int difference = ((const fh_task *)a)->rank - ((const fh_task *)b)->rank;
    return difference ? difference : costliest_first(a, b);
}

/* Each task, longest first, goes to the rank with the least so far. False if the round is not worth sending.
 */
static bool deal(fh_task *task, size_t count, int ranks)
{
    const double cost_of_sending = 5e-4;
    qsort(task, count, sizeof *task, costliest_first);
    double *load = count > 0 && task[0].cost > cost_of_sending ? calloc((size_t)ranks, sizeof *load) : NULL;
    if (!load)
        return false;
    for (size_t n = 0; n < count; n++) {
        task[n].rank = 0;
        for (int rank = 1; rank < ranks; rank++)
            if (load[rank] < load[task[n].rank])
                task[n].rank = rank;
        load[task[n].rank] += task[n].cost;
    }
    free(load);
    qsort(task, count, sizeof *task, by_rank);
    return true;
}

static size_t run_of_same_rank(const fh_task *task, size_t count)
{
    size_t length = 1;
    while (length < count && task[length].rank == task->rank)
        length++;
    return length;
}

void fh_ranks_perform(fh_task *task, size_t count, int threads)
{
    if (fh_rank_count() == 1 || !deal(task, count, fh_rank_count())) {
        fh_tasks_perform(task, count, threads);
        return;
    }
    const size_t own = run_of_same_rank(task, count);
    for (size_t n = own; n < count; n++) {
        if (task[n].rank != task[n - 1].rank) {
            fh_command command = {
                .kind = FH_PERFORM, .tasks = run_of_same_rank(task + n, count - n), .threads = threads};
            fh_pass(FH_SEND, task[n].rank, &command, sizeof command);
        }
        fh_task_header header = {task[n].model_key, task[n].cost, task[n].assignment, *task[n].ensemble};
        fh_pass(FH_SEND, task[n].rank, &header, sizeof header);
        fh_pass_walker(FH_SEND, task[n].rank, &task[n], false);
    }
    fh_tasks_perform(task, own, threads);
    for (size_t n = own; n < count; n++)
        fh_pass_walker(FH_RECEIVE, task[n].rank, &task[n], true);
}

#endif

#include "parallel/helper.h"

#ifdef FH_WITH_MPI

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "ensemble/transitions.h"
#include "learn/scheme.h"
#include "parallel/messages.h"
#include "parallel/threads.h"

/* A walker that lives on this rank. */
typedef struct {
    fh_walker walker;
    fh_ensemble ensemble;
} resident;

/* What this rank has of one run. */
typedef struct guest {
    uint64_t key;
    fh_model *model;
    resident *replica[FH_MAX_REPLICAS];
    fh_arena arena;
    struct guest *next;
} guest;

_Noreturn void fh_end_job(const char *cause)
{
    fprintf(stderr, "flathist: a rank failed: %s\n", cause);
    MPI_Abort(MPI_COMM_WORLD, FH_FAILED);
    __builtin_unreachable();
}

/* A helper cannot report to a leader that is still sending. */
static void *or_end_job(void *pointer, const char *cause)
{
    if (!pointer)
        fh_end_job(cause);
    return pointer;
}

/* NULL if it has no bytes. */
static void *receive_block(int leader, size_t bytes)
{
    void *block = bytes > 0 ? or_end_job(malloc(bytes), "out of memory") : NULL;
    if (block)
        fh_receive(leader, block, bytes);
    return block;
}

static guest *open_model(int leader, const fh_command *command, guest *others)
{
    fh_status status = {0};
    guest *host = or_end_job(calloc(1, sizeof *host), "out of memory");
    fh_model_spec spec = command->model;
    void *couplings = receive_block(leader, command->coupling_bytes),
         *arrays = receive_block(leader, command->array_bytes);
    spec.couplings = couplings;
    spec.arrays = arrays;
    host->key = command->key;
    host->next = others;
    host->model = or_end_job(fh_model_new(&spec, &status), status.message);
    free(couplings);
    free(arrays);
    return host;
}

static guest **find(guest **list, uint64_t key)
{
    while (*list && (*list)->key != key)
        list = &(*list)->next;
    return list;
}

static void close_model(guest **link)
{
    guest *host = *link;
    if (!host)
        return;
    *link = host->next;
    for (size_t r = 0; r < FH_MAX_REPLICAS; r++)
        if (host->replica[r])
            fh_walker_release(&host->replica[r]->walker);
    fh_model_free(host->model);
    fh_arena_free(&host->arena);
    free(host);
}

static resident *resident_for(guest *host, const fh_task_header *header)
{
    resident **place = &host->replica[header->replica];
    if (!*place) {
        *place = or_end_job(FH_TAKE(&host->arena, resident, 1), "out of memory");
        (*place)->walker.data.now.spin = host->model->spin->new_aligned(host->model, &host->arena);
    }
    fh_walker *walker = &(*place)->walker;
    if (header->assignment.protocol.count_transitions && !walker->matrix)
        walker->matrix = FH_TAKE(&host->arena, double, FH_MATRIX_ROOM);
    if (header->assignment.time_series && !walker->series)
        walker->series = fh_arena_take(&host->arena, FH_LONGEST_SERIES, sizeof *walker->series);
    return or_end_job(host->arena.refused_bytes ? NULL : *place, "out of memory");
}

static fh_task receive_task(int leader, guest *guests)
{
    fh_task_header header;
    fh_receive(leader, &header, sizeof header);
    guest *host = or_end_job(*find(&guests, header.key), "unknown model");
    resident *own = resident_for(host, &header);
    own->walker.window = header.window;
    if (header.with_data) {
        fh_receive(leader, &own->ensemble, sizeof own->ensemble);
        fh_pass_data(FH_RECEIVE, leader, &own->walker,
                     fh_sums_in_bin(&header.assignment.byproducts, own->ensemble.whole.bins.count));
    }
    if (header.with_spins)
        fh_receive(leader, own->walker.data.now.spin, fh_configuration_bytes(host->model));
    return (fh_task){&own->walker, host->model, &own->ensemble, header.assignment, .cost = header.cost};
}

static void perform(int leader, const fh_command *command, guest *guests)
{
    fh_task *task = or_end_job(calloc(command->tasks, sizeof *task), "out of memory");
    for (size_t n = 0; n < command->tasks; n++)
        task[n] = receive_task(leader, guests);
    fh_tasks_perform(task, command->tasks, command->threads);
    for (size_t n = 0; n < command->tasks; n++)
        fh_pass_results(FH_SEND, leader, &task[n]);
    free(task);
}

static void give_back(int leader, const fh_command *command, guest *guests)
{
    guest *host = or_end_job(*find(&guests, command->key), "unknown model");
    resident *own = or_end_job(host->replica[command->replica], "unknown walker");
    fh_pass_walker(FH_SEND, leader, &own->walker, host->model, command);
}

/* MPI_Recv would spin while the leader analyses or plots. */
static fh_command next_command(int leader)
{
    const double start = fh_wall_seconds();
    for (int arrived = 0; MPI_Iprobe(leader, 0, MPI_COMM_WORLD, &arrived, MPI_STATUS_IGNORE), !arrived;)
        if (fh_wall_seconds() - start > 0.002)
            nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
    fh_command command;
    fh_receive(leader, &command, sizeof command);
    return command;
}

void fh_serve_leader(int leader)
{
    guest *guests = NULL;
    for (fh_command command = next_command(leader); command.kind != FH_QUIT; command = next_command(leader))
        if (command.kind == FH_OPEN_MODEL)
            guests = open_model(leader, &command, guests);
        else if (command.kind == FH_CLOSE_MODEL)
            close_model(find(&guests, command.key));
        else if (command.kind == FH_FETCH)
            give_back(leader, &command, guests);
        else
            perform(leader, &command, guests);
    while (guests)
        close_model(&guests);
}

#endif

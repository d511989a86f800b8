#include "parallel/ranks.h"

#include <stdlib.h>

#include "parallel/messages.h"
#include "parallel/threads.h"
#include "run/rounds.h"

static void tell_helpers(const fh_team *team, fh_command command)
{
    for (int n = 1; n <= team->helpers; n++)
        fh_send(team->rank[n], &command, sizeof command);
}

void fh_ranks_admit(const fh_team *team, fh_run *run)
{
    const fh_model_spec *spec = &run->spec.model;
    const size_t bytes = spec->couplings ? fh_couplings_bytes(spec->couplings->count) : 0;
    tell_helpers(team, (fh_command){.kind = FH_OPEN_MODEL,
                                    .key = (uintptr_t)run->model,
                                    .model = *spec,
                                    .coupling_bytes = bytes,
                                    .array_bytes = fh_arrays_bytes(spec->arrays)});
    for (int n = 1; bytes > 0 && n <= team->helpers; n++)
        fh_send(team->rank[n], spec->couplings, bytes);
    for (int n = 1; spec->arrays && n <= team->helpers; n++)
        fh_send(team->rank[n], spec->arrays, fh_arrays_bytes(spec->arrays));
    for (int64_t r = 0, *load = team->load; load && r < fh_replicas(&run->spec); r++) {
        int idlest = 0;
        for (int member = 1; member <= team->helpers; member++)
            idlest = load[member] < load[idlest] ? member : idlest;
        load[run->walker[r].member = idlest]++;
    }
}

void fh_ranks_dismiss(const fh_team *team, const fh_run *run)
{
    tell_helpers(team, (fh_command){.kind = FH_CLOSE_MODEL, .key = (uintptr_t)run->model});
    for (int64_t r = 0; team->load && r < fh_replicas(&run->spec); r++)
        team->load[run->walker[r].member]--;
}

/* A walker that is still with the leader stays there for work that is not worth sending. */
static int member_for(const fh_task *task)
{
    const double cost_of_sending = 5e-4;
    const fh_walker *walker = task->walker;
    return walker->spins_away || task->assignment.production || task->cost > cost_of_sending ? walker->member
                                                                                             : 0;
}

static int by_member(const void *a, const void *b)
{
    const fh_task *first = a, *second = b;
    const int difference = member_for(first) - member_for(second);
    return difference ? difference : (first->walker > second->walker) - (first->walker < second->walker);
}

/* The tasks from `first` on that belong to one member. */
static size_t count_of_member(const fh_task *task, size_t first, size_t count, int member)
{
    size_t end = first;
    while (end < count && member_for(&task[end]) == member)
        end++;
    return end - first;
}

static void send_task(int rank, const fh_task *task)
{
    fh_walker *walker = task->walker;
    const fh_task_header header = {(uintptr_t)task->model, task->replica,      walker->window,     task->cost,
                                   task->assignment,       !walker->data_away, !walker->spins_away};
    fh_send(rank, &header, sizeof header);
    if (header.with_data) {
        fh_send(rank, task->ensemble, sizeof *task->ensemble);
        fh_pass_data(FH_SEND, rank, walker,
                     fh_sums_in_bin(&task->assignment.byproducts, task->ensemble->whole.bins.count));
    }
    if (header.with_spins)
        fh_send(rank, walker->data.now.spin, fh_configuration_bytes(task->model));
    walker->data_away = walker->spins_away = true;
}

/* Returns when all are done. It reorders the tasks. */
static void perform(const fh_team *team, fh_task *task, size_t count, int threads)
{
    if (team->helpers > 0)
        qsort(task, count, sizeof *task, by_member);
    const size_t own = count_of_member(task, 0, count, 0);
    for (size_t n = own; n < count;) {
        const int member = member_for(&task[n]);
        const fh_command command = {
            .kind = FH_PERFORM, .tasks = count_of_member(task, n, count, member), .threads = threads};
        fh_send(team->rank[member], &command, sizeof command);
        for (const size_t end = n + command.tasks; n < end; n++)
            send_task(team->rank[member], &task[n]);
    }
    fh_tasks_perform(task, own, threads);
    for (size_t n = own; n < count; n++)
        fh_pass_results(FH_RECEIVE, team->rank[task[n].walker->member], &task[n]);
}

void fh_ranks_fetch(const fh_team *team, fh_run *run, bool with_spins)
{
    for (int64_t r = 0; r < fh_replicas(&run->spec); r++) {
        fh_walker *walker = &run->walker[r];
        const fh_command command = {.kind = FH_FETCH,
                                    .key = (uintptr_t)run->model,
                                    .replica = r,
                                    .with_data = walker->data_away,
                                    .with_spins = with_spins && walker->spins_away,
                                    .byproduct_sums = run->blocks.column[FH_BYPRODUCT_COLUMN].length};
        if (!command.with_data && !command.with_spins)
            continue;
        fh_send(team->rank[walker->member], &command, sizeof command);
        fh_pass_walker(FH_RECEIVE, team->rank[walker->member], walker, run->model, &command);
        walker->data_away = false;
    }
}

/* Learning sets the length of its own rounds, so production keeps in step with it. */
static size_t plan_round(fh_run *const *run, size_t runs, double longest, fh_task *task, fh_assignment *given)
{
    size_t count = 0;
    double seconds = 0.25;
    for (int production = 0; production < 2; production++) {
        for (size_t n = 0; n < runs; n++)
            if ((run[n]->learner == NULL) == production) {
                count += fh_run_tasks(run[n], fmin(seconds, longest), task + count);
                given[n] = task[count - 1].assignment;
            }
        seconds /= count > 0 ? 16 : 1;
        for (size_t t = 0; t < count; t++)
            seconds = fmax(seconds, task[t].cost);
    }
    return count;
}

bool fh_ranks_advance(const fh_team *team, fh_run *const *run, size_t runs, int threads, double longest,
                      fh_status *status)
{
    size_t replicas = 0;
    for (size_t n = 0; n < runs; n++)
        replicas += (size_t)fh_replicas(&run[n]->spec);
    fh_arena arena = {0};
    fh_task *task = FH_TAKE(&arena, fh_task, replicas);
    fh_assignment *given = FH_TAKE(&arena, fh_assignment, runs);
    bool ok = fh_arena_check(&arena, status);
    if (ok)
        perform(team, task, plan_round(run, runs, longest, task, given), threads);
    for (size_t n = 0; ok && n < runs; n++) {
        if (fh_run_needs_data(run[n], &given[n]))
            fh_ranks_fetch(team, run[n], false);
        ok = fh_run_absorb(run[n], &given[n], status);
    }
    fh_arena_free(&arena);
    return ok;
}

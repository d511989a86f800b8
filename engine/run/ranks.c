#include "run/ranks.h"

#include <stdlib.h>

#include "run/messages.h"
#include "run/threads.h"

static void tell_helpers(const fh_team *team, fh_command command)
{
    for (int n = 1; n <= team->helpers; n++)
        fh_send(team->rank[n], &command, sizeof command);
}

void fh_ranks_admit(const fh_team *team, uint64_t key, fh_run *run, int64_t *load)
{
    const fh_model_spec *spec = &run->spec.model;
    const size_t bytes = spec->couplings ? fh_couplings_bytes(spec->couplings->count) : 0;
    tell_helpers(team,
                 (fh_command){.kind = FH_OPEN_MODEL, .key = key, .model = *spec, .coupling_bytes = bytes});
    for (int n = 1; bytes > 0 && n <= team->helpers; n++)
        fh_send(team->rank[n], spec->couplings, bytes);
    for (int64_t r = 0; r < fh_replicas(&run->spec); r++) {
        int idlest = 0;
        for (int member = 1; member <= team->helpers; member++)
            idlest = load[member] < load[idlest] ? member : idlest;
        load[run->walker[r].member = idlest]++;
    }
}

void fh_ranks_dismiss(const fh_team *team, uint64_t key, const fh_run *run, int64_t *load)
{
    tell_helpers(team, (fh_command){.kind = FH_CLOSE_MODEL, .key = key});
    for (int64_t r = 0; r < fh_replicas(&run->spec); r++)
        load[run->walker[r].member]--;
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
    const fh_task_header header = {task->model_key,  task->replica,      walker->window,     task->cost,
                                   task->assignment, !walker->data_away, !walker->spins_away};
    fh_send(rank, &header, sizeof header);
    if (header.with_data) {
        fh_send(rank, task->ensemble, sizeof *task->ensemble);
        fh_pass_data(FH_SEND, rank, walker,
                     fh_sums_in_bin(&task->assignment.byproducts, task->ensemble->bins));
    }
    if (header.with_spins)
        fh_send(rank, walker->data.now.spin, fh_configuration_bytes(task->model));
    walker->data_away = walker->spins_away = true;
}

void fh_ranks_perform(const fh_team *team, fh_task *task, size_t count, int threads)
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

void fh_ranks_fetch(const fh_team *team, uint64_t key, fh_run *run, bool with_spins)
{
    for (int64_t r = 0; r < fh_replicas(&run->spec); r++) {
        fh_walker *walker = &run->walker[r];
        const fh_command command = {.kind = FH_FETCH,
                                    .key = key,
                                    .replica = r,
                                    .with_data = walker->data_away,
                                    .with_spins = with_spins && walker->spins_away,
                                    .byproduct_sums = run->blocks.byproduct_sums};
        if (!command.with_data && !command.with_spins)
            continue;
        fh_send(team->rank[walker->member], &command, sizeof command);
        fh_pass_walker(FH_RECEIVE, team->rank[walker->member], walker, run->model, &command);
        walker->data_away = false;
    }
}

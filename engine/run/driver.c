#include "run/driver.h"

#include <math.h>
#include <stdlib.h>

#include "run/progress.h"
#include "run/ranks.h"
#include "run/record.h"
#include "run/rounds.h"
#include "run/signals.h"

static const double round_seconds = 0.25;

enum { WALKERS_FOR_EACH_WORKER = 4 };

typedef struct {
    fh_job *job;
    fh_assignment assignment;
} work;

typedef struct {
    const fh_driver_options *options;
    fh_job **job; /* longest first; those from `next` on are waiting */
    size_t count, next;
    work *at_work;
    size_t working;
    fh_task *task;
    int64_t *load; /* the replicas that each member of the team has */
    int threads, workers;
    double memory;
    fh_status passed_over; /* why a job could not have its turn */
    fh_progress progress;
} batch;

static int longest_first(const void *a, const void *b)
{
    const double first = (*(fh_job *const *)a)->seconds_left, second = (*(fh_job *const *)b)->seconds_left;
    return (first < second) - (first > second);
}

static uint64_t key_of(const fh_job *job)
{
    return (uint64_t)(uintptr_t)job;
}

static void fetch(const batch *all, const fh_job *job, bool with_spins)
{
    fh_ranks_fetch(all->options->team, key_of(job), job->run, with_spins);
}

/* Saves come soon at first, and later as seldom as keeps their cost under 1%, up to the interval. */
static bool save(batch *all, fh_job *job, fh_status *status)
{
    const double start = fh_wall_seconds();
    job->run->origin.workers = FH_MIN(all->workers, fh_replicas(&job->spec));
    fetch(all, job, true);
    const bool ok = fh_run_save(job->run, job->path, status);
    const double now = fh_wall_seconds(), pause = fmax(200 * (now - start), (now - all->progress.start) / 4);
    job->next_checkpoint = now + fmin(all->options->checkpoint_interval, fmax(pause, 2));
    return ok;
}

/* True while the workers lack walkers, and neither memory nor descriptors would run short. */
static bool has_room_for(const batch *all, const fh_job *job)
{
    int64_t walkers = 0;
    double bytes = fh_memory_needed(&job->spec);
    for (size_t n = 0; n < all->working; n++) {
        walkers += fh_replicas(&all->at_work[n].job->spec);
        bytes += fh_memory_needed(&all->at_work[n].job->spec);
    }
    return all->working == 0 || (walkers < (int64_t)WALKERS_FOR_EACH_WORKER * all->workers &&
                                 bytes <= all->memory / 2 && (double)all->working < fh_open_file_limit() / 2);
}

static bool wake_more(batch *all, fh_status *status)
{
    while (all->next < all->count && has_room_for(all, all->job[all->next])) {
        fh_job *job = all->job[all->next++];
        if (!job->run && !fh_job_claim(job, all->options->force, &all->passed_over))
            fh_job_release(job);
        fh_job_take_stock(job);
        if (!job->run)
            continue;
        if (!fh_run_wake(job->run, status) || !save(all, job, status))
            return false;
        fh_ranks_admit(all->options->team, key_of(job), job->run, all->load);
        all->at_work[all->working++].job = job;
    }
    return true;
}

static size_t add_tasks(batch *all, work *item, double seconds, size_t count)
{
    const fh_run *run = item->job->run;
    const fh_assignment assignment = item->assignment = fh_run_assign(run, seconds);
    const double sweep = assignment.production
                             ? fh_run_sweep_seconds(run)
                             : 1e-9 * fh_protocol_work(&assignment.protocol,
                                                       fh_update_for(assignment.protocol.dynamics.update,
                                                                     run->model->spin, run->model->kind),
                                                       &run->learner.scales);
    for (int64_t r = 0; r < fh_learner_replicas(&run->learner); r++)
        all->task[count++] = (fh_task){&run->walker[r],
                                       run->model,
                                       fh_learner_ensemble(&run->learner),
                                       assignment,
                                       key_of(item->job),
                                       r,
                                       .cost = sweep * (double)assignment.protocol.sweeps};
    return count;
}

/* Learning sets the length of its own rounds, so production keeps in step with it. */
static size_t plan_round(batch *all)
{
    size_t count = 0;
    for (size_t n = 0; n < all->working; n++)
        if (fh_run_learning(all->at_work[n].job->run))
            count = add_tasks(all, &all->at_work[n], 0, count);
    double seconds = count > 0 ? round_seconds / 16 : round_seconds;
    for (size_t t = 0; t < count; t++)
        seconds = fmax(seconds, all->task[t].cost);
    for (size_t n = 0; n < all->working; n++)
        if (!fh_run_learning(all->at_work[n].job->run))
            count = add_tasks(all, &all->at_work[n], fmin(seconds, all->options->checkpoint_interval), count);
    return count;
}

static bool settle(batch *all, const work *item, bool stopping, fh_status *status)
{
    fh_job *job = item->job;
    if (fh_run_needs_data(job->run, &item->assignment))
        fetch(all, job, false);
    if (!fh_run_absorb(job->run, &item->assignment, status))
        return false;
    fh_job_take_stock(job);
    const bool due = job->finished || stopping || fh_wall_seconds() >= job->next_checkpoint;
    return !due || save(all, job, status);
}

static void retire_finished(batch *all)
{
    size_t kept = 0;
    for (size_t n = 0; n < all->working; n++) {
        fh_job *job = all->at_work[n].job;
        if (job->finished) {
            fh_progress_finished(&all->progress, job);
            fh_ranks_dismiss(all->options->team, key_of(job), job->run, all->load);
            fh_job_release(job);
        } else {
            all->at_work[kept++].job = job;
        }
    }
    all->working = kept;
}

static bool run_rounds(batch *all, double deadline, fh_status *status)
{
    const char *stop = NULL;
    while (all->working > 0 || all->next < all->count) {
        if (stop)
            return FH_FAIL(status, FH_STOPPED, "stopped by %s; nothing is lost, and the same command resumes",
                           stop);
        if (!wake_more(all, status))
            return false;
        fh_progress_report(&all->progress, all->job, all->count);
        const size_t tasks = plan_round(all);
        fh_ranks_perform(all->options->team, all->task, tasks, all->threads);
        for (size_t t = 0; t < tasks; t++) {
            const double seconds = all->task[t].walker->report.seconds;
            all->progress.seconds_done += seconds;
            all->progress.seconds_produced += all->task[t].assignment.production ? seconds : 0;
        }
        stop = fh_wall_seconds() >= deadline ? "the time limit" : fh_stop_signal_pending();
        for (size_t n = 0; n < all->working; n++)
            if (!settle(all, &all->at_work[n], stop, status))
                return false;
        retire_finished(all);
    }
    return all->passed_over.code == FH_OK ||
           FH_FAIL(status, all->passed_over.code, "%s", all->passed_over.message);
}

/* Tries each job's claim, and queues those that have work left. */
static bool queue_jobs(batch *all, fh_job *job, size_t count, fh_status *status)
{
    for (size_t n = 0; n < count; n++) {
        if (!fh_job_claim(&job[n], all->options->force, status))
            return false;
        fh_job_take_stock(&job[n]);
        if (job[n].run)
            all->job[all->count++] = &job[n];
        if (count > 1) /* it may have long to wait */
            fh_job_release(&job[n]);
    }
    qsort(all->job, all->count, sizeof(fh_job *), longest_first);
    return true;
}

bool fh_drive_jobs(fh_job *job, size_t count, const fh_driver_options *options, fh_status *status)
{
    const fh_team *team = options->team;
    if (team->obstacle.code != FH_OK)
        return FH_FAIL(status, team->obstacle.code, "%s", team->obstacle.message);
    const double deadline = fh_wall_seconds() + options->time_limit;
    const int threads = options->jobs > 0 ? options->jobs : team->rank ? 1 : fh_core_count();
    const int workers = threads * (team->helpers + 1);
    const size_t enough_walkers = WALKERS_FOR_EACH_WORKER * (size_t)workers;
    fh_arena arena = {0};
    batch all = {.options = options,
                 .job = FH_TAKE(&arena, fh_job *, count),
                 .at_work = FH_TAKE(&arena, work, enough_walkers),
                 .task = FH_TAKE(&arena, fh_task, enough_walkers + FH_MAX_REPLICAS),
                 .load = FH_TAKE(&arena, int64_t, (size_t)team->helpers + 1),
                 .threads = threads,
                 .workers = workers,
                 .memory = fh_memory_bytes(),
                 .progress = fh_progress_start(options->silent, workers)};
    const sigset_t before = fh_stop_signals_hold();
    const bool ok = fh_arena_check(&arena, status) && queue_jobs(&all, job, count, status) &&
                    run_rounds(&all, deadline, status);
    fh_progress_clear(&all.progress);
    for (size_t n = 0; n < all.working; n++)
        fh_ranks_dismiss(team, key_of(all.at_work[n].job), all.at_work[n].job->run, all.load);
    for (size_t n = 0; n < count; n++)
        fh_job_release(&job[n]);
    if (status->code != FH_STOPPED) /* a second signal must not turn the orderly exit into a kill */
        fh_stop_signals_restore(&before);
    fh_arena_free(&arena);
    return ok;
}

#include "run/exchange.h"

#include <string.h>

#include "base/hash.h"

static bool may_enter(const fh_ensemble *ensemble, const fh_walker *replica, int64_t window, double margin)
{
    const fh_window range = fh_domain_of(ensemble, window);
    return fh_inside((fh_window){range.lowest - margin, range.highest + margin}, replica->report.position);
}

/* All windows have the same weights, so a trade leaves the joint weight as it is, or makes it zero. */
static void pass_through_windows(fh_run *run, const fh_ensemble *ensemble, int64_t *replica_in, double margin)
{
    for (int64_t k = 0; k + 1 < ensemble->states; k++) {
        fh_walker *lower = &run->walker[replica_in[k]], *upper = &run->walker[replica_in[k + 1]];
        if (may_enter(ensemble, lower, k + 1, margin) && may_enter(ensemble, upper, k, margin)) {
            upper->window = k;
            lower->window = k + 1;
            replica_in[k + 1] = replica_in[k];
        }
    }
}

/* Even pairs and then odd ones, so that a replica that has moved tends to go on (Okabe and others, 2001). */
static void trade_temperatures(fh_run *run, const fh_ensemble *ensemble, int64_t *replica_in,
                               fh_random *random)
{
    for (int64_t first = 0; first < 2; first++)
        for (int64_t k = first; k + 1 < ensemble->states; k += 2) {
            const int64_t cold = replica_in[k], hot = replica_in[k + 1];
            const double gain = (ensemble->rung[k] - ensemble->rung[k + 1]) *
                                (run->walker[cold].report.position - run->walker[hot].report.position);
            if (fh_random_uniform(random) < exp(gain)) {
                run->walker[replica_in[k] = hot].window = k;
                run->walker[replica_in[k + 1] = cold].window = k + 1;
            }
        }
}

/* The trades draw from a stream that the count of sweeps fixes, so there is none to save. */
void fh_exchange_windows(fh_run *run, double margin)
{
    const fh_ensemble *ensemble = run->learner ? fh_learner_ensemble(run->learner) : &run->found.ensemble;
    const int64_t walkers = run->spec.learning.walkers;
    fh_random random;
    fh_random_seed(&random,
                   fh_hash_number(fh_hash_number((uint64_t)run->spec.seed, (uint64_t)run->found.sweeps),
                                  (uint64_t)run->produced));
    for (int64_t w = 0; w < walkers; w++) {
        int64_t replica_in[FH_MAX_WINDOWS] = {0};
        for (int64_t r = w; r < walkers * ensemble->states; r += walkers)
            replica_in[run->walker[r].window] = r;
        if (fh_is_ladder(ensemble))
            trade_temperatures(run, ensemble, replica_in, &random);
        else
            pass_through_windows(run, ensemble, replica_in, margin);
    }
}

/* When the rows run out, every other one goes. */
void fh_record_travels(fh_run *run)
{
    fh_travels *travels = &run->travels;
    const size_t replicas = (size_t)fh_replicas(&run->spec),
                 rows = (size_t)(run->produced / travels->interval);
    if (run->produced % travels->interval != 0)
        return;
    for (size_t r = 0; r < replicas; r++)
        travels->window[(rows - 1) * replicas + r] = (uint8_t)run->walker[r].window;
    if (rows < FH_TRAVEL_ROWS)
        return;
    for (size_t row = 0; row < rows / 2; row++)
        memcpy(travels->window + row * replicas, travels->window + (2 * row + 1) * replicas, replicas);
    travels->interval *= 2;
}

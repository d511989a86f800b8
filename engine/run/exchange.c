#include "run/exchange.h"

#include <string.h>

static bool may_enter(const fh_ensemble *ensemble, const fh_walker *replica, int64_t window, double margin)
{
    const fh_window range = fh_domain_of(ensemble, window);
    return fh_inside((fh_window){range.lowest - margin, range.highest + margin}, replica->report.position);
}

/* All windows have the same weights, so a trade leaves the joint weight as it is, or makes it zero. */
void fh_exchange_windows(fh_run *run, double margin)
{
    const fh_ensemble *ensemble = run->learner ? fh_learner_ensemble(run->learner) : &run->found.ensemble;
    const int64_t walkers = run->spec.learning.walkers, windows = ensemble->states;
    for (int64_t w = 0; w < walkers; w++) {
        int64_t replica_in[FH_MAX_WINDOWS] = {0};
        for (int64_t r = w; r < walkers * windows; r += walkers)
            replica_in[run->walker[r].window] = r;
        for (int64_t k = 0; k + 1 < windows; k++) {
            fh_walker *lower = &run->walker[replica_in[k]], *upper = &run->walker[replica_in[k + 1]];
            if (may_enter(ensemble, lower, k + 1, margin) && may_enter(ensemble, upper, k, margin)) {
                upper->window = k;
                lower->window = k + 1;
                replica_in[k + 1] = replica_in[k];
            }
        }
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

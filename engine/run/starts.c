#include "run/starts.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "base/hash.h"

/* The random numbers must not depend on the unit of a user's couplings. So all that has a dimension enters
 * the seed in units of the strongest coupling's power of two, and brought-in weights by their S alone. */
static fh_spec without_units(const fh_run *run)
{
    fh_spec spec = run->spec;
    const fh_couplings *couplings = spec.model.couplings;
    if (!couplings)
        return spec;
    const double unit = exp2(
        logb(gsl_stats_max(&couplings->edge->strength, sizeof(fh_edge) / sizeof(double), couplings->count)));
    uint64_t digest = couplings->sites;
    for (const fh_edge *edge = couplings->edge; edge < couplings->edge + couplings->count; edge++)
        digest = fh_hash_bytes(digest, &(fh_edge){edge->i, edge->j, edge->strength / unit}, sizeof *edge);
    spec.model.couplings_digest = (int64_t)(digest | 1);
    spec.model.temperature /= unit;
    if (spec.model.walk == FH_IN_ENERGY)
        spec.learning.window =
            (fh_window){spec.learning.window.lowest / unit, spec.learning.window.highest / unit};
    spec.learning.cover = (fh_window){spec.learning.cover.lowest / unit, spec.learning.cover.highest / unit};
    for (int t = 0; t < spec.byproducts.temperatures.count; t++)
        spec.byproducts.temperatures.value[t] /= unit;
    const fh_state *state = &run->found.ensemble.whole;
    if (spec.weights || spec.guess)
        *(spec.weights ? &spec.weights : &spec.guess) =
            (int64_t)(fh_hash_bytes(0, state->entropy, (size_t)state->bins.count * sizeof(double)) | 1);
    return spec;
}

/* `auto` learns by clusters whatever the update, and leaves it out of the seed: so runs that differ only in
 * the update get the same weights. */
void fh_seed_walkers(fh_run *run, bool for_production)
{
    const fh_role role =
        for_production || run->spec.learning.scheme != FH_AUTO ? FH_ROLE_WALK : FH_ROLE_WEIGHTS;
    const fh_spec spec = without_units(run);
    const uint64_t stream =
        fh_hash_number(fh_spec_hash(&spec, role), 2 * (uint64_t)run->produced + for_production);
    for (int64_t w = 0; w < fh_replicas(&run->spec); w++)
        fh_random_seed(&run->walker[w].data.now.random, fh_hash_number(stream, (uint64_t)w));
}

/* In a survey a walker's first replica starts hot, and its second cold. Otherwise replicas start cold and hot
 * by turns, in each window and along each walker, so that a walk that cannot get from one phase to the other
 * shows it. */
void fh_start_walkers(fh_run *run)
{
    const fh_model *model = run->model;
    fh_seed_walkers(run, false);
    for (int64_t w = 0; w < fh_replicas(&run->spec); w++) {
        fh_walker_data *data = &run->walker[w].data;
        const int64_t walkers = run->spec.learning.walkers, window = run->walker[w].window = w / walkers;
        const bool all_hot = run->learner && (run->learner->step == FH_SCHEME || run->found.survey.under_way);
        const bool hot =
            run->learner && (all_hot && window < 2 ? window == 0 : (w % walkers + window) % 2 == 1);
        run->walker[w].spins_away = false;
        if (hot)
            fh_set_to_hot(model, data->now.spin, &data->now.random);
        else
            fh_set_to_ground(model, data->now.spin);
        data->history =
            (fh_walk_history){.beta = hot ? 0 : fh_coldest_of_all(&run->scales), .climb = fh_climb_start()};
        if (run->blocks.slots && w < run->blocks.lanes)
            fh_blocks_get(&run->blocks, run->blocks.filled, w, 1, &data->tally);
    }
    fh_binning_take_over(&run->walker->data.binning, &run->binned);
}

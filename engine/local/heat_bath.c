/* A guide g is drawn from a Gaussian about E. Some canonical sweeps at the slope of S there then propose the
 * next configuration, and one test accepts them all. The reverse of such sweeps takes the colours in the
 * opposite order. So the order is kept while they are accepted, and turned round when they are not. */
#include "local/heat_bath.h"

#include <gsl/gsl_randist.h>

/* Fewer are accepted more often, but their tests cost as much as that gains. */
enum { SWEEPS_IN_TRIAL = 4 };

typedef struct {
    const fh_local_rule *rule;
    fh_gauge gauge;
    fh_local local;
    void *before; /* the sorted spins, in case the sweeps are rejected */
} workspace;

void *fh_heat_bath_new(const fh_model *model, fh_gauge gauge, const fh_local_rule *rule, fh_arena *arena)
{
    fh_local local = {model, fh_sublattices_new(model, rule->width, arena),
                      .own = fh_arena_take(arena, 1, rule->bytes)};
    if (arena->refused_bytes > 0)
        return NULL;
    local.spin = fh_sorted_spins_new(model, &local.layout, arena);
    local.site_field = fh_sorted_site_fields(model, &local.layout, arena);
    return FH_KEEP(arena, workspace, rule, gauge, local, fh_sorted_spins_new(model, &local.layout, arena));
}

double fh_heat_bath_work(const void *context)
{
    const workspace *work = context;
    const fh_sublattices *layout = &work->local.layout;
    const size_t end = layout->first_block[layout->colours];
    const double for_test = 16, for_clusters = 64; /* whatever the size */
    return (for_test + work->rule->block_work * (double)(end - 1) +
            work->rule->piece_work * layout->first[end]) /
           (for_clusters + work->local.model->sites);
}

static void set_slope(workspace *work, double slope)
{
    const fh_scales *scales = work->local.model->term_scales;
    work->local.bath =
        scales ? (fh_bath){1 / scales->term.temperature, slope - scales->term.offset} : (fh_bath){slope, 0};
    work->rule->tune(&work->local);
}

/* Returns the change of the walk's position. */
static double sweep_canonically(workspace *work, int64_t sweeps, bool backwards, fh_random *random)
{
    const fh_sublattices *layout = &work->local.layout;
    const size_t stages = work->rule->stages, colours = layout->colours;
    double change = 0;
    for (; sweeps > 0; sweeps--)
        for (size_t s = 0; s < stages; s++)
            for (size_t c = 0; c < colours; c++) {
                const size_t *block = layout->first_block + (backwards ? colours - 1 - c : c);
                for (size_t first = block[0]; first < block[1]; first += FH_LOCAL_BATCH)
                    change += work->rule->move(&work->local, backwards ? stages - 1 - s : s, first,
                                               FH_MIN(FH_LOCAL_BATCH, block[1] - first), random);
            }
    return change;
}

/* The rule for Potts spins has no negative temperatures. */
static double slope_at(const fh_state *state, double energy)
{
    return fmax(0, fh_interpolate(state->bins, state->slope, energy));
}

/* With the width of a canonical distribution, a guide makes up for the curvature of a concave S, and nothing
 * is rejected. Where S is nearly straight the width is bounded. */
static double guide_width(const fh_state *state, const fh_scales *scales, double energy)
{
    const double reach = 4 * fh_typical_width(scales), widest = 5 * fh_typical_width(scales);
    const double curvature =
        (slope_at(state, energy + reach) - slope_at(state, energy - reach)) / (2 * reach);
    return 1 / sqrt(fabs(curvature) + 1 / fh_square(widest));
}

/* Of the position and the guide together, over the canonical weight at the guide's slope. */
static double log_weight(const fh_state *state, double energy, double guide, double width, double slope)
{
    return slope * (energy - guide) - fh_entropy(state, energy) - fh_square((energy - guide) / width) / 2 -
           log(width);
}

static bool try_sweeps(workspace *work, const fh_state *state, fh_microstate *now, int64_t sweeps,
                       bool backwards)
{
    const fh_model *model = work->local.model;
    const fh_scales *scales = fh_walk_scales(model);
    const gsl_rng stream = fh_random_for_gsl(&now->random);
    const size_t bytes = work->local.layout.places * model->spin->bytes(model->q);
    const double before = now->position, width = guide_width(state, scales, before),
                 guide = before + gsl_ran_gaussian(&stream, width), slope = slope_at(state, guide);
    memcpy(work->before, work->local.spin, bytes);
    set_slope(work, slope);
    const double change = sweep_canonically(work, sweeps, backwards, &now->random),
                 after = work->rule->position ? work->rule->position(&work->local) : before + change;
    now->proposal = after;
    const bool accepted = fh_inside(state->domain, after) &&
                          (fh_is_canonical(state) ||
                           fh_random_uniform(&now->random) <
                               exp(log_weight(state, after, guide, guide_width(state, scales, after), slope) -
                                   log_weight(state, before, guide, width, slope)));
    if (accepted)
        now->position = after;
    else
        memcpy(work->local.spin, work->before, bytes);
    return accepted;
}

double fh_heat_bath_burst(void *context, const fh_state *state, fh_microstate *now, int64_t sweeps)
{
    workspace *work = context;
    fh_sort_spins(work->local.model, &work->local.layout, now->spin, work->local.spin);
    bool backwards = fh_random_bits(&now->random) & 1;
    int64_t accepted = 0;
    for (int64_t done = 0; done < sweeps; done += SWEEPS_IN_TRIAL) {
        const int64_t tried = FH_MIN(SWEEPS_IN_TRIAL, sweeps - done);
        if (try_sweeps(work, state, now, tried, backwards))
            accepted += tried;
        else
            backwards = !backwards;
    }
    if (accepted > 0) {
        fh_unsort_spins(work->local.model, &work->local.layout, work->local.spin, now->spin);
        fh_gauge_read(work->gauge, now);
    }
    return (double)accepted / (double)sweeps;
}

double fh_heat_bath_sweep(void *context, const fh_state *state, fh_microstate *now)
{
    return fh_heat_bath_burst(context, state, now, 1);
}

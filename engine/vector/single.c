/* Single-spin updates of vector and nematic spins. An attempt turns a spin in the plane of two of its
 * components, by an angle that is as likely as its opposite. With long-range couplings the fields are kept,
 * so that only an accepted attempt costs O(N). They and the energy are worked out anew for each sweep, and so
 * never drift. */
#include "model/long_range.h"
#include "update/attempts.h"
#include "update/metropolis.h"
#include "vector/reflection.h"

extern const fh_vector_pairs fh_vectors_on_long_range;

typedef struct {
    const fh_model *model;
    fh_gauge gauge;
    float *field, *coupling; /* for long ranges, in units of kernel_unit */
    fh_attempts attempts;
    uint32_t angle[FH_ATTEMPT_BATCH], axis[FH_ATTEMPT_BATCH];
} workspace;

/* The places of the two components in a configuration, less the site, and their changes. */
typedef struct {
    size_t site, row[2];
    float change[2];
} turn;

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    return FH_KEEP(arena, workspace, model, .gauge = gauge);
}

static void *create_with_fields(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    return FH_KEEP(arena, workspace, model, gauge, fh_floats_new(model, (size_t)model->q, arena),
                   .coupling = fh_doubled_couplings(model, arena));
}

/* The tangent of half the angle is 3 t |t|, for a uniform t in (-1, 1). That has small steps for low
 * temperatures and large ones for high. */
static turn propose(const workspace *work, const float *spin, size_t n)
{
    const size_t sites = work->model->sites, site = work->attempts.site[n];
    const unsigned components = (unsigned)work->model->q,
                   first = (unsigned)((uint64_t)work->axis[n] * components >> 32);
    const size_t row[2] = {first * sites, fh_turned(first, work->attempts.turn[n], components) * sites};
    const float t = (float)(int32_t)(work->angle[n] | 1) * 0x1p-31F, tangent = 3 * t * fabsf(t),
                sine = 2 * tangent / (1 + tangent * tangent);
    const float x = spin[row[0] + site], y = spin[row[1] + site];
    return (turn){site, {row[0], row[1]}, {-sine * (tangent * x + y), sine * (x - tangent * y)}};
}

static double energy_change(const workspace *work, const float *spin, const turn *move)
{
    const fh_model *model = work->model;
    const size_t sites = model->sites, i = move->site;
    if (work->field)
        return -model->kernel_unit * (move->change[0] * work->field[move->row[0] + i] +
                                      move->change[1] * work->field[move->row[1] + i]);
    const fh_partners partners = fh_partners_of(&model->partners, i);
    double change = 0;
    for (size_t n = 0; n < partners.degree; n++) {
        const size_t j = partners.site[n];
        if (j >= sites)
            continue;
        float rise = move->change[0] * spin[move->row[0] + j] +
                     move->change[1] * spin[move->row[1] + j]; /* of the cosine */
        if (fh_is_nematic(model))
            rise *= 1.5F * rise + 3 * (spin[i] * spin[j] + spin[sites + i] * spin[sites + j] +
                                       spin[2 * sites + i] * spin[2 * sites + j]);
        change -= partners.strength ? partners.strength[n] * rise : rise;
    }
    return partners.strength ? change : model->nearest.coupling * change;
}

/* It also gives what the move adds to the term of a walk. */
__attribute__((noinline)) static double change_at_site(const fh_model *model, const float *spin, turn move,
                                                       double *of_term)
{
    double of_first = 0, of_square = 0;
    for (int part = 0; part < 2; part++) {
        const double step = move.change[part];
        if (move.row[part] == 0)
            of_first = step;
        if (move.row[part] == (size_t)(model->q - 1) * model->sites)
            of_square = step * (step + 2 * spin[move.row[part] + move.site]);
    }
    *of_term = model->walked == FH_IN_FIELD ? of_first : of_square;
    return model->anisotropy * of_square - fh_field_at(model, move.site) * of_first;
}

/* One step of Newton's method puts the length back to 1. */
static void apply(const fh_model *model, float *spin, const turn *move)
{
    const size_t end = (size_t)model->q * model->sites;
    float square = 0;
    for (int part = 0; part < 2; part++)
        spin[move->row[part] + move->site] += move->change[part];
    for (size_t n = move->site; n < end; n += model->sites)
        square += spin[n] * spin[n];
    for (size_t n = move->site; n < end; n += model->sites)
        spin[n] *= 1.5F - 0.5F * square;
}

static double sweep(void *context, const fh_state *state, fh_microstate *now)
{
    workspace *work = context;
    const fh_model *model = work->model;
    double level = now->position;
    fh_metropolis walk = fh_metropolis_at(state, 0, 1, level);
    const fh_scales *term = model->term_scales;
    const bool with_site_terms = term || fh_feels_site_terms(model);
    uint32_t accepted = 0;
    if (work->field)
        fh_vectors_on_long_range.fields(work->gauge.meter, now->spin, work->field);
    for (uint32_t done = 0; done < model->sites; done += FH_ATTEMPT_BATCH) {
        const size_t count = fh_draw_attempts(model, &now->random, &work->attempts, done, 0);
        FH_KERNELS(fh_random_kernels, model->isa)->words(&now->random, work->angle, count);
        FH_KERNELS(fh_random_kernels, model->isa)->words(&now->random, work->axis, count);
        for (size_t n = 0; n < count; n++) {
            const turn move = propose(work, now->spin, n);
            double rise = energy_change(work, now->spin, &move), step = 0;
            if (with_site_terms)
                rise += change_at_site(model, now->spin, move, &step);
            if (!fh_accepts_move(&walk, term, &level, rise, step, work->attempts.allowance[n]))
                continue;
            for (int part = 0; work->field && part < 2; part++)
                fh_add_couplings_of(model, work->coupling, (uint32_t)move.site, move.change[part],
                                    work->field + move.row[part]);
            apply(model, now->spin, &move);
            accepted++;
        }
    }
    fh_gauge_read(work->gauge, now);
    return (double)accepted / model->sites;
}

const fh_update fh_turns_on_nearest = {.slowness = 4, .create = create, .sweep = sweep},
                fh_turns_on_graph = {.slowness = 4, .create = create, .sweep = sweep},
                fh_turns_on_long_range = {.slowness = 2,
                                          .slowness_per_site = 0.005,
                                          .bytes_per_spin = 8,
                                          .create = create_with_fields,
                                          .sweep = sweep};

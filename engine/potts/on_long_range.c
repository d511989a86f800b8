/* Potts spins with couplings by displacement. */
#include "model/long_range.h"
#include "potts/pairs.h"
#include "potts/spins.h"

/* Sec. III A: E = -(1/2N) sum_k J(k) sum_a |n_a(k)|^2, where n_a marks the spins in state a. The k = 0 term
 * follows exactly from the populations; the rest needs only the q - 1 simplex coordinates. */
static double energy(const fh_meter *meter, const uint8_t *spin, const uint32_t *population)
{
    const fh_model *model = meter->model;
    const double aligned = -model->scales.total_coupling;
    double uniform = 0, modulated = 0;
    for (int state = 0; state < model->q; state++)
        uniform += fh_square((double)population[state] / model->sites);
    for (int axis = 1; uniform < 1 && axis < model->q; axis += 2) {
        FH_KERNELS(fh_spin_kernels, model->isa)->project(spin, model->sites, axis, model->q, meter->signal);
        fh_transform(meter);
        modulated += FH_KERNELS(fh_transform_kernels, model->isa)
                         ->power(meter->transform, model->far->spectrum, model->modes);
    }
    return fmax(aligned, aligned * uniform - model->kernel_unit * modulated / 2);
}

/* The convolution theorem, for one state in the real part and the next in the imaginary part. The fields at a
 * site have a fixed sum, which gives that of an odd state out. */
static void convolve_states(const fh_fields *fields, const uint8_t *restrict spin)
{
    const fh_model *model = fields->meter.model;
    const size_t sites = model->sites, stride = fields->stride, q = (size_t)model->q;
    const double scale = model->kernel_unit / model->field_unit,
                 total = model->scales.site_coupling / model->field_unit;
    float *signal = fields->meter.signal;
    for (size_t state = 0; state + 1 < q; state += 2) {
        for (size_t i = 0; i < sites; i++) {
            signal[2 * i] = (float)(spin[i] == state);
            signal[2 * i + 1] = (float)(spin[i] == state + 1);
        }
        fh_convolve(&fields->meter);
        for (size_t part = 0; part < 2; part++)
            for (size_t i = 0; i < sites; i++)
                fields->field[(state + part) * stride + i] =
                    (int32_t)fh_clamp(signal[2 * i + part] * scale, 0, total);
    }
    for (size_t i = 0; q % 2 == 1 && i < sites; i++) {
        double rest = total;
        for (size_t other = 0; other + 1 < q; other++)
            rest -= fields->field[other * stride + i];
        fields->field[(q - 1) * stride + i] = (int32_t)fh_clamp(rest, 0, total);
    }
}

/* Tries so many events that start in the span, and returns the number on aligned pairs. */
static uint64_t scatter(fh_bonds *bonds, const uint8_t *spin, fh_span span, const fh_alias_table *alias,
                        uint64_t left, fh_random *random)
{
    uint64_t aligned = 0;
    while (left > 0) {
        const size_t events =
            fh_forest_draw_events(&bonds->forest, left, fh_words_in_event(span, alias), random);
        aligned += FH_KERNELS(fh_bond_kernels, bonds->forest.model->isa)
                       ->scatter(&bonds->forest, spin, span, alias, events);
        fh_forest_make_room(&bonds->forest);
        left -= events;
    }
    return aligned;
}

static void place_bonds(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random)
{
    const fh_model *model = bonds->forest.model;
    fh_bond_links(bonds, spin, beta, random);
    bonds->events = 0;
    for (const fh_alias_table *alias = model->far->alias; alias < model->far->alias + FH_ALIAS_TABLES;
         alias++)
        for (size_t first = 0; alias->columns > 0 && first < model->sites; first += FH_CHUNK) {
            const fh_span chunk = fh_chunk_from(first, model->sites);
            bonds->events += scatter(bonds, spin, chunk, alias,
                                     fh_random_poisson(random, beta * alias->coupling * chunk.count), random);
        }
}

static uint64_t try_events(fh_bonds *bonds, const uint8_t *spin, uint64_t tries, fh_random *random)
{
    const fh_model *model = bonds->forest.model;
    double left = model->scales.site_coupling / 2; /* for each site, as a table's coupling is */
    uint64_t aligned = 0;
    for (const fh_alias_table *alias = model->far->alias; alias < model->far->alias + FH_ALIAS_TABLES;
         alias++) {
        const uint64_t own =
            alias->columns > 0 ? fh_random_binomial(random, alias->coupling / left, tries) : 0;
        aligned += scatter(bonds, spin, (fh_span){0, model->sites}, alias, own, random);
        tries -= own;
        left -= alias->coupling;
    }
    for (; tries > 0; tries--)
        aligned += fh_try_link(bonds, spin, random);
    return aligned;
}

const fh_potts_pairs fh_potts_on_long_range = {energy, convolve_states, NULL, place_bonds, try_events};

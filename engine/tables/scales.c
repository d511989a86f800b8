#include "tables/scales.h"

#include <gsl/gsl_statistics_double.h>

#include "model/sites.h"

/* V(a, b) is `mean`, plus lone[a] + lone[b], plus a rest whose mean over either state is 0. */
typedef struct {
    double mean, lone[FH_MAX_TABLE], rest_variance;
    double least, most;
    double typical_change, largest_change; /* when one spin flips */
} pair_moments;

static pair_moments moments_of(const fh_table *table, size_t q)
{
    pair_moments v = {.least = INFINITY, .most = -INFINITY};
    for (size_t a = 0; a < q; a++) {
        double least, most;
        gsl_stats_minmax(&least, &most, table->pair[a], 1, q);
        v.least = fmin(v.least, least);
        v.most = fmax(v.most, most);
        v.largest_change = fmax(v.largest_change, most - least);
        v.lone[a] = gsl_stats_mean(table->pair[a], 1, q);
        v.typical_change += (most - least) / (double)q;
    }
    v.mean = gsl_stats_mean(v.lone, 1, q);
    for (size_t a = 0; a < q; a++)
        v.lone[a] -= v.mean;
    for (size_t n = 0; n < q * q; n++)
        v.rest_variance +=
            fh_square(table->pair[n / q][n % q] - v.mean - v.lone[n / q] - v.lone[n % q]) / (double)(q * q);
    return v;
}

double fh_common_divisor(double a, double b, double tolerance)
{
    while (fabs(b) > tolerance) {
        const double rest = remainder(a, b);
        a = b;
        b = rest;
    }
    return fabs(a);
}

/* Any change of energy is a sum of flips among spins in the first state, and of J times mixed differences of
 * V. Levels that lie much closer than the couplings count as uneven. */
static double level_spacing(const fh_model *model, double typical)
{
    const fh_table *table = model->table;
    const size_t q = (size_t)model->q;
    double of_pairs = 0, of_couplings = 0, spacing = 0;
    if (!model->partners.site)
        return 0;
    for (size_t n = 0; n < q * q; n++)
        of_pairs = fh_common_divisor(of_pairs,
                                     table->pair[n / q][n % q] - table->pair[n / q][0] -
                                         table->pair[0][n % q] + table->pair[0][0],
                                     1e-11 * table->unit);
    for (size_t i = 0; i < model->sites; i++) {
        const fh_partners own = fh_partners_of(&model->partners, i);
        const fh_site_couplings sum = fh_couplings_at(model, i);
        for (size_t n = 0; n < own.degree; n++)
            of_couplings = fh_common_divisor(of_couplings, fh_partner_coupling(model, &own, n),
                                             1e-11 * typical / table->unit);
        for (size_t a = 1; a < q; a++)
            spacing =
                fh_common_divisor(spacing,
                                  (sum.positive - sum.negative) * (table->pair[a][0] - table->pair[0][0]) +
                                      fh_site_energy(model, i, a) - fh_site_energy(model, i, 0),
                                  1e-11 * typical);
    }
    spacing = fh_common_divisor(spacing, of_pairs * of_couplings, 1e-11 * typical);
    return spacing > typical / 16 ? spacing : 0;
}

/* Each term has its least value. Where all sites are alike, a pair takes a share of both its sites' terms
 * first, which gives the ground state of an unfrustrated lattice. */
static double lower_bound(const fh_model *model, const pair_moments *v)
{
    const fh_table *table = model->table;
    const size_t q = (size_t)model->q;
    const double mean_size = 2 * model->scales.total_coupling / model->sites;
    double apart = 0, positive = 0, negative = 0, least_pair[2] = {INFINITY, INFINITY};
    bool alike = !model->site_field;
    for (size_t i = 0; i < model->sites; i++) {
        const fh_site_couplings sum = fh_couplings_at(model, i);
        double least = INFINITY;
        for (size_t a = 0; a < q; a++)
            least = fmin(least, fh_site_energy(model, i, a));
        apart += least + (sum.positive * v->least - sum.negative * v->most) / 2;
        positive += sum.positive / 2;
        negative += sum.negative / 2;
        alike &= fabs(sum.positive + sum.negative - mean_size) < 1e-12 * mean_size;
    }
    for (size_t n = 0; n < 2 * q * q; n++) {
        const size_t a = n / 2 / q, b = n / 2 % q;
        least_pair[n % 2] = fmin(least_pair[n % 2], (n % 2 ? -1 : 1) * table->pair[a][b] +
                                                        (table->site[a] + table->site[b]) / mean_size);
    }
    return alike ? positive * least_pair[0] + negative * least_pair[1] : apart;
}

void fh_set_table_scales(fh_model *model)
{
    fh_scales *scales = &model->scales;
    const size_t q = (size_t)model->q;
    const pair_moments v = moments_of(model->table, q);
    double hot = 0, highest = 0, strongest = 0, own_change = 0;
    double variance = fh_square(scales->hot_deviation) / scales->spin.hot_variance * v.rest_variance;
    for (size_t i = 0; i < model->sites; i++) {
        const fh_site_couplings sum = fh_couplings_at(model, i);
        double own[FH_MAX_TABLE], lone[FH_MAX_TABLE], least, most;
        for (size_t a = 0; a < q; a++)
            lone[a] = (own[a] = fh_site_energy(model, i, a)) + (sum.positive - sum.negative) * v.lone[a];
        gsl_stats_minmax(&least, &most, own, 1, q);
        hot += gsl_stats_mean(own, 1, q) + (sum.positive - sum.negative) / 2 * v.mean;
        variance += gsl_stats_tss(lone, 1, q) / (double)q;
        highest += most + (sum.positive * v.most - sum.negative * v.least) / 2;
        strongest = fmax(strongest, (sum.positive + sum.negative) * v.largest_change + most - least);
        own_change += (most - least) / model->sites;
    }
    scales->typical_coupling *= v.typical_change;
    scales->level_spacing = level_spacing(model, scales->typical_coupling);
    scales->ground_energy = lower_bound(model, &v);
    scales->hot_energy = hot;
    scales->hot_deviation = sqrt(variance);
    scales->site_coupling = scales->site_coupling * v.typical_change + own_change;
    scales->cheapest_cut = scales->cheapest_cut * v.typical_change + own_change;
    scales->strongest_site = strongest;
    scales->spin.highest_energy = highest / scales->total_coupling;
    scales->spin.hot_cost *= v.typical_change;
    /* As if all the entropy went with all the energy. */
    scales->spin.mean_field_beta =
        scales->site_coupling * scales->sites * scales->spin.entropy / (hot - scales->ground_energy);
    model->field_unit = strongest / 0x1p24;
}

fh_simple_order fh_best_simple_order(const fh_model *model, bool staggered)
{
    const fh_table *table = model->table;
    double coupling = 0, sites[2] = {0, 0}, field[2] = {0, 0};
    for (size_t i = 0; i < model->sites; i++) {
        const fh_site_couplings sum = fh_couplings_at(model, i);
        const bool second = staggered && model->stagger[i] < 0;
        coupling += (sum.positive - sum.negative) / 2;
        sites[second]++;
        field[second] += fh_field_at(model, i) - model->field;
    }
    const double tolerance = 1e-11 * model->scales.strongest_site * model->sites;
    fh_simple_order best = {INFINITY, 0, {0, 0}};
    for (int a = 0; a < model->q; a++)
        for (int b = staggered ? 0 : a; b <= (staggered ? model->q - 1 : a); b++) {
            const double energy = coupling * table->pair[a][b] + sites[0] * table->site[a] +
                                  sites[1] * table->site[b] - field[0] * table->moment[a] -
                                  field[1] * table->moment[b];
            if (energy < best.energy - tolerance)
                best = (fh_simple_order){energy, 0, {(uint8_t)a, (uint8_t)b}};
            best.count += energy <= best.energy + tolerance;
        }
    return best;
}

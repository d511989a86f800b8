#include "tables/ground.h"

#include "model/lattice.h"
#include "model/long_range.h"

enum { MOST_SITES = 48, MOST_STEPS = 1 << 22 };

typedef struct {
    double coupling[MOST_SITES][MOST_SITES];
    double least_from[MOST_SITES + 1]; /* that the sites from each one on can add */
} small_model;

static void list_couplings(const fh_model *model, small_model *all)
{
    for (uint32_t i = 0; i < model->sites; i++) {
        const fh_partners own = model->partners.site ? fh_partners_of(&model->partners, i) : (fh_partners){0};
        for (size_t n = 0; n < own.degree; n++)
            if (own.site[n] < model->sites)
                all->coupling[i][own.site[n]] += fh_partner_coupling(model, &own, n);
        for (uint32_t d = 1; !model->partners.site && d < model->sites; d++)
            all->coupling[i][fh_site_shifted(model, i, d)] = model->far->coupling[d];
    }
}

/* A site brings its own term, and its pairs with those before it. */
static void bound_the_rest(const fh_model *model, small_model *all)
{
    const size_t q = (size_t)model->q;
    for (size_t i = model->sites; i-- > 0;) {
        double least = INFINITY;
        for (size_t a = 0; a < q; a++) {
            double sum = fh_site_energy(model, i, a);
            for (size_t j = 0; j < i; j++) {
                double pair = INFINITY;
                for (size_t b = 0; b < q; b++)
                    pair = fmin(pair, all->coupling[i][j] * model->table->pair[a][b]);
                sum += pair;
            }
            least = fmin(least, sum);
        }
        all->least_from[i] = all->least_from[i + 1] + least;
    }
}

bool fh_search_all_configurations(fh_model *model)
{
    if (model->sites > MOST_SITES)
        return false;
    small_model all = {0};
    list_couplings(model, &all);
    bound_the_rest(model, &all);
    const double tolerance = 1e-9 * model->scales.site_coupling;
    double *lowest = &model->scales.ground_energy, before[MOST_SITES] = {0};
    int spin[MOST_SITES] = {-1}, site = 0;
    for (int steps = 0; site >= 0 && steps < MOST_STEPS; steps++) {
        if (++spin[site] == model->q) {
            site--;
            continue;
        }
        double energy = before[site] + fh_site_energy(model, (size_t)site, (size_t)spin[site]);
        for (int j = 0; j < site; j++)
            energy += all.coupling[site][j] * model->table->pair[spin[site]][spin[j]];
        if (energy + all.least_from[site + 1] >= *lowest - tolerance)
            continue;
        if (site + 1 < (int)model->sites) {
            before[++site] = energy;
            spin[site] = -1;
            continue;
        }
        *lowest = energy;
        for (int i = 0; i <= site; i++)
            ((uint8_t *)model->ground)[i] = (uint8_t)spin[i];
    }
    return site < 0;
}

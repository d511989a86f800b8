/* The cluster estimators that the paper names, beside the direct ones. */
#include <string.h>

#include "ensemble/byproduct_sums.h"
#include "potts/bonds.h"
#include "potts/spins.h"

/* The product of two simplex vectors, from the probability that their states are equal. */
static double simplex_product(int q, double equal)
{
    return (q * equal - 1) / (q - 1);
}

static void add_correlations(const fh_forest *forest, const uint8_t *spin, double weight, double *sum)
{
    const fh_model *model = forest->model;
    const uint32_t sites = model->sites, *root = forest->parent;
    uint32_t separation[FH_SEPARATIONS];
    for (int n = 0, count = fh_separations(model->layers, separation); n < count; n++) {
        const uint32_t offset = separation[n] * (sites / model->layers);
        uint32_t connected = 0, equal = 0;
        for (uint32_t i = 0; i < sites; i++) {
            const uint32_t j = FH_MIN(i + offset, i + offset - sites);
            connected += root[i] == root[j];
            equal += spin[i] == spin[j];
        }
        sum[FH_AT_CORRELATION + n] += weight * connected / sites;
        sum[FH_AT_DIRECT_CORRELATION + n] += weight * simplex_product(model->q, (double)equal / sites);
    }
}

void fh_add_cluster_sums(fh_bonds *bonds, const uint8_t *spin, double weight, double *sum)
{
    const fh_model *model = bonds->forest.model;
    uint32_t *root = bonds->forest.parent, *size = bonds->size, population[FH_MAX_STATES];
    memset(size, 0, model->sites * sizeof *size);
    for (uint32_t i = 0; i < model->sites; i++)
        size[root[i] = root[root[i]]]++;
    for (uint32_t i = 0; i < model->sites; i++)
        if (size[i] > 0) {
            sum[FH_AT_MOMENT] += weight * fh_square((double)size[i] / model->sites);
            sum[FH_AT_SIZES + ilogb(size[i])] += weight / model->sites;
        }
    double equal = 0;
    fh_count_states(model, spin, population);
    for (int s = 0; s < model->q; s++)
        equal += fh_square((double)population[s] / model->sites);
    sum[FH_AT_DIRECT_MOMENT] += weight * simplex_product(model->q, equal);
    sum[FH_AT_WEIGHT] += weight;
    add_correlations(&bonds->forest, spin, weight, sum);
}

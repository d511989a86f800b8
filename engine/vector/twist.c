/* The response of vector spins to a twist, for the helicity modulus. Turning each layer against the one
 * before in the plane of components a and b, a link between them has E = -J ((s_a s'_a + s_b s'_b) cos(angle)
 * + (s_a s'_b - s_b s'_a) sin(angle)) and a constant. */
#include "vector/vectors.h"

/* sum[a][b] is that of J s_a s'_b over the links from each layer to the next. */
static inline __attribute__((always_inline)) void sum_links(const fh_model *model, const float *spin,
                                                            size_t components,
                                                            double (*restrict sum)[FH_MAX_COMPONENTS])
{
    const size_t sites = model->sites, layer = sites / model->layers;
    const double unit = model->partners.strength ? model->kernel_unit : model->nearest.coupling;
    for (size_t first = 0; first < sites; first += layer) {
        const size_t next = (first + layer) % sites;
        float part[FH_MAX_COMPONENTS][FH_MAX_COMPONENTS] = {{0}};
        for (size_t i = first; i < first + layer; i++) {
            const fh_partners own = fh_partners_of(&model->partners, i);
            float pull[FH_MAX_COMPONENTS] = {0};
            for (size_t n = 0; n < own.degree; n++)
                for (size_t b = 0; own.site[n] - next < layer && b < components; b++)
                    pull[b] +=
                        (own.strength ? (float)(own.strength[n] / unit) : 1) * spin[b * sites + own.site[n]];
#pragma GCC unroll 3
            for (size_t a = 0; a < components; a++)
                for (size_t b = 0; b < fh_round_up(components, 4); b++)
                    part[a][b] += spin[a * sites + i] * pull[b];
        }
        for (size_t n = 0; n < components * components; n++)
            sum[n / components][n % components] += unit * part[n / components][n % components];
    }
}

/* Where each site has one link to the next layer, straight up, the sums are scalar products of rows. */
static void sum_rows(const fh_model *model, const float *spin, double (*sum)[FH_MAX_COMPONENTS])
{
    const fh_vector_kernels *kernels = FH_KERNELS(fh_vector_kernels, model->isa);
    const size_t sites = model->sites, layer = sites / model->layers;
    for (size_t a = 0; a < (size_t)model->q; a++)
        for (size_t b = 0; b < (size_t)model->q; b++) {
            const float *below = spin + a * sites, *above = spin + b * sites;
            sum[a][b] = model->nearest.coupling * (kernels->sum(below, above + layer, sites - layer) +
                                                   kernels->sum(below + sites - layer, above, layer));
        }
}

fh_twist fh_vector_twist(const fh_model *model, const void *spins)
{
    const double n = model->q;
    double sum[FH_MAX_COMPONENTS][FH_MAX_COMPONENTS] = {{0}};
    if (model->nearest.hypercubic && !model->nearest.helical)
        sum_rows(model, spins, sum);
    else if (model->q == 2) /* loops of their own, unrolled */
        sum_links(model, spins, 2, sum);
    else if (model->q == 3)
        sum_links(model, spins, 3, sum);
    else
        sum_links(model, spins, (size_t)model->q, sum);
    fh_twist twist = {0};
    for (int a = 0; a < model->q; a++) {
        twist.stiffness += 2 / n * sum[a][a] / model->scales.typical_coupling;
        for (int b = 0; b < a; b++)
            twist.current_squared +=
                2 / (n * (n - 1)) * fh_square((sum[a][b] - sum[b][a]) / model->scales.typical_coupling);
    }
    return twist;
}

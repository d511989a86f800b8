/* The response of vector spins to a twist, for the helicity modulus. Turning each layer against the one
 * before in the plane of components a and b, a link between them has E = -J ((s_a s'_a + s_b s'_b) cos(angle)
 * + (s_a s'_b - s_b s'_a) sin(angle)) and a constant. */
#include "vector/vectors.h"

/* sum[a][b] is that of J s_a s'_b over the links from each layer to the next. */
static inline void sum_links(const fh_model *model, const float *spin, size_t components,
                             double (*sum)[FH_MAX_COMPONENTS])
{
    const size_t sites = model->sites, layer = sites / model->layers;
    for (size_t first = 0; first < sites; first += layer) {
        const size_t next = (first + layer) % sites;
        for (size_t i = first; i < first + layer; i++) {
            const fh_partners own = fh_partners_of(&model->partners, i);
            for (size_t n = 0; n < own.degree; n++)
                for (size_t a = 0; own.site[n] - next < layer && a < components; a++) {
                    const double pull = fh_partner_coupling(model, &own, n) * spin[a * sites + i];
                    for (size_t b = 0; b < components; b++)
                        sum[a][b] += pull * spin[b * sites + own.site[n]];
                }
        }
    }
}

fh_twist fh_vector_twist(const fh_model *model, const void *spins)
{
    const double n = model->q;
    double sum[FH_MAX_COMPONENTS][FH_MAX_COMPONENTS] = {{0}};
    if (model->q == 2) /* a loop of its own, unrolled */
        sum_links(model, spins, 2, sum);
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

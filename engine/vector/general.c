#include "vector/general.h"

#include "model/sites.h"
#include "vector/reflection.h"

double fh_vector_site_energy(const fh_model *model, const float *spin)
{
    const float *last = spin + (size_t)(model->q - 1) * model->sites;
    double energy = model->sites * (model->anisotropy * fh_mean_of_row(model, last, last) -
                                    model->field * fh_mean_of_row(model, spin, NULL));
    for (size_t i = 0; model->site_field && i < model->sites; i++)
        energy -= model->site_field[i] * spin[i];
    return energy;
}

double fh_vector_term(const fh_model *model, const float *spin)
{
    const float *last = spin + (size_t)(model->q - 1) * model->sites;
    return model->sites * (model->walked == FH_IN_FIELD ? fh_mean_of_row(model, spin, NULL)
                                                        : fh_mean_of_row(model, last, last));
}

/* The first component at which W is least. The rest of the spin lies along the last. */
static double best_tilt(double field, double anisotropy)
{
    return copysign(anisotropy < 0 ? fmin(1, fabs(field / (2 * anisotropy))) : 1, field);
}

static double least_site_energy(double field, double anisotropy)
{
    const double tilt = best_tilt(field, anisotropy);
    return anisotropy * (1 - tilt * tilt) - field * tilt;
}

/* At infinite temperature the pairs, s_1 and s_n^2 are all uncorrelated. */
static bool prepare(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    (void)spec, (void)status;
    fh_scales *scales = &model->scales;
    const double n = model->q, anisotropy = model->anisotropy, top = scales->spin.highest_energy;
    double lowest = 0, highest = 0, variance = fh_square(scales->hot_deviation);
    for (size_t i = 0; i < model->sites; i++) {
        const fh_site_couplings sum = fh_couplings_at(model, i);
        const double field = fh_field_at(model, i);
        lowest += least_site_energy(field, anisotropy) - (sum.positive + top * sum.negative) / 2;
        highest += (top * sum.positive + sum.negative) / 2 - least_site_energy(-field, -anisotropy);
        variance += field * field / n + fh_square(anisotropy) * (3 / (n * (n + 2)) - 1 / (n * n));
        scales->strongest_site =
            fmax(scales->strongest_site, sum.positive + sum.negative + fabs(field) + fabs(anisotropy));
    }
    scales->ground_energy = lowest;
    scales->spin.highest_energy = highest / scales->total_coupling;
    scales->hot_energy = scales->sites * anisotropy / n;
    scales->hot_deviation = sqrt(variance);
    model->cluster_moves = 1;
    return true;
}

/* An antiferromagnet lies across the field, as far as its plane allows. Directors lie across each other. */
static void order(const fh_model *model, bool staggered, void *spins)
{
    float *first = spins, *across = first + (size_t)(model->anisotropy > 0 ? 1 : model->q - 1) * model->sites;
    memset(spins, 0, fh_configuration_bytes(model));
    for (size_t i = 0; i < model->sites; i++) {
        const float sign = staggered ? model->stagger[i] : 1;
        if (staggered && fh_is_nematic(model))
            first[i] = (float)(sign > 0);
        else if (staggered)
            first[i] = model->anisotropy > 0 && model->q == 2 ? sign : 0;
        else
            first[i] = (float)best_tilt(model->field, model->anisotropy);
        across[i] = sign * sqrtf(1 - first[i] * first[i]);
    }
}

static void point_along(const fh_model *model, int component, float sign, float *spin)
{
    for (size_t n = 0; n < (size_t)model->q * model->sites; n++)
        spin[n] = n / model->sites == (size_t)component ? sign : 0;
}

static fh_term_range prepare_term(fh_model *model)
{
    const double across = model->q - 1;
    const bool in_field = model->walked == FH_IN_FIELD;
    point_along(model, 0, in_field ? -1 : 1, model->ground);
    point_along(model, in_field ? 0 : model->q - 1, 1, model->summit);
    return in_field ? (fh_term_range){{-1, 1}, {1, 1}, .modes = {across, across}}
                    : (fh_term_range){{0, 1}, {1, 1}, .modes = {1, across}};
}

const fh_general_spin fh_general_vectors = {
    .prepare = prepare, .order = order, .in_term = {prepare_term, fh_offer_reflections, fh_reflect}};

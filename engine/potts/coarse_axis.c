/* Steering. Eq. (1) stays exact when any function F of the spins takes the place of E in it and in the bonds.
 * The walk then samples exp(-alpha(F) - beta(F) E). Here F is the coarse energy, and only a measurement needs
 * the full FFT. */
#include "potts/coarse_energy.h"
#include "potts/potts_spin.h"
#include "potts/spins.h"
#include "update/axis.h"

typedef struct {
    fh_coarse_meter coarse;
    fh_meter exact;
} meters;

static void *create(const fh_model *model, fh_arena *arena)
{
    return FH_KEEP(arena, meters, fh_coarse_meter_new(model, arena), fh_meter_new(model, arena));
}

static fh_macrostate value(void *meter, void *spins)
{
    const fh_coarse_meter *coarse = &((const meters *)meter)->coarse;
    uint32_t population[FH_MAX_STATES];
    const double energy = fh_coarse_energy(coarse, spins, population);
    return (fh_macrostate){energy, .order = fh_order_parameter(coarse->model, population)};
}

static fh_measurement measure(void *meter, const fh_state *state, const fh_microstate *now)
{
    const double coarse = now->position,
                 energy = fh_potts_spin.measure(&((const meters *)meter)->exact, now->spin).energy;
    const double log_weight =
        fh_entropy(state, coarse) + fh_beta(state, coarse) * (energy - coarse) - fh_entropy(state, energy);
    return (fh_measurement){.energy = energy,
                            .order = now->order,
                            .weight = fh_inside(state->domain, energy) ? exp(log_weight) : 0};
}

/* Five or more times the scatter of the coarse energy about the true one, and its largest drift from that. */
static double margin(const fh_model *model)
{
    const double sites = model->sites;
    return 2 * model->scales.site_coupling +
           (model->dimension == 1 ? 0.15 * sqrt(sites) : 0.8 * sqrt(sites) + 1.5e-3 * sites);
}

const fh_axis fh_coarse_axis = {
    &fh_potts_spin, fh_has_coarse_tables, .pays_from = 512, true, create, value, measure, margin};

#include "potts/bonds.h"

#include "model/lattice.h"
#include "potts/spins.h"

void fh_bond_chosen_links(fh_bonds *bonds, const uint8_t *spin)
{
    const fh_model *model = bonds->forest.model;
    bonds->nearest =
        FH_KERNELS(fh_spin_kernels, model->isa)->aligned_links(&model->nearest, spin, bonds->forest.bond);
    fh_forest_plant(&bonds->forest);
}

void fh_bond_links(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random)
{
    const fh_model *model = bonds->forest.model;
    fh_random_trials(random, model->isa, -expm1(-beta * model->nearest.coupling), bonds->forest.bond,
                     model->nearest.slots);
    fh_bond_chosen_links(bonds, spin);
}

bool fh_try_link(fh_bonds *bonds, const uint8_t *spin, fh_random *random)
{
    const fh_nearest *nearest = &bonds->forest.model->nearest;
    uint32_t slot;
    do
        slot = fh_random_below(random, (uint32_t)nearest->slots);
    while (!fh_bit(nearest->present, slot));
    const fh_edge link = fh_link_in_slot(nearest, slot);
    return fh_forest_add_if(&bonds->forest, link.i, link.j, spin[link.i] == spin[link.j]);
}

/* In a form that cannot overflow. */
double fh_log_ratio_of_bond(double coupling, double before, double after)
{
    return (after - before) * coupling + log(expm1(-after * coupling) / expm1(-before * coupling));
}

double fh_bonds_log_ratio(const fh_bonds *bonds, double before, double after)
{
    if (before == after)
        return 0;
    double sum = bonds->events > 0 ? (double)bonds->events * log(after / before) : 0;
    if (bonds->nearest > 0)
        sum += (double)bonds->nearest *
               fh_log_ratio_of_bond(bonds->forest.model->nearest.coupling, before, after);
    for (size_t n = 0; n < bonds->strong; n++)
        sum += fh_log_ratio_of_bond(bonds->strength[n], before, after);
    return sum;
}

double fh_energy_by_bonds(const void *clusters, double beta)
{
    const fh_bonds *bonds = clusters;
    const double link = bonds->forest.model->nearest.coupling;
    double energy = (bonds->nearest > 0 ? (double)bonds->nearest * link / expm1(-beta * link) : 0) -
                    (double)bonds->events / beta;
    for (size_t n = 0; n < bonds->strong; n++)
        energy += bonds->strength[n] / expm1(-beta * bonds->strength[n]);
    return energy;
}

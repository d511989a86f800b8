/* Potts spins with nearest neighbours. */
#include "potts/pairs.h"
#include "potts/spins.h"

static double energy(const fh_meter *meter, const uint8_t *spin, const uint32_t *population)
{
    (void)population;
    return -meter->model->nearest.coupling * (double)FH_KERNELS(fh_spin_kernels, meter->model->isa)
                                                 ->aligned_links(&meter->model->nearest, spin, NULL);
}

/* Its time does not grow with q: only the neighbours' states have a
 * field, and a state with the field f is met f times among them. */
static void count_moves(const fh_model *model, const uint8_t *spin, double scale, uint32_t *moves)
{
    const size_t degree = model->partners.degree;
    uint8_t field[FH_MAX_STATES + 1] = {0}; /* at one site; the last is the ghost's */
    uint32_t sites[FH_MAX_NEIGHBOURS + 1] = {0}, met[FH_MAX_NEIGHBOURS + 1][FH_MAX_NEIGHBOURS + 1] = {{0}};
    for (size_t i = 0; i < model->sites; i++) {
        uint8_t around[FH_MAX_NEIGHBOURS];
        for (size_t n = 0; n < degree; n++)
            field[around[n] = spin[model->partners.site[degree * i + n]]]++;
        field[FH_MAX_STATES] = 0;
        const uint8_t own = field[spin[i]];
        sites[own]++;
        for (size_t n = 0; n < degree; n++)
            met[own][field[around[n]]]++;
        for (size_t n = 0; n < degree; n++)
            field[around[n]] = 0;
    }
    for (int32_t own = 0; own <= FH_MAX_NEIGHBOURS; own++) {
        uint32_t without_field = sites[own] * (uint32_t)model->q;
        for (int32_t f = 1; f <= FH_MAX_NEIGHBOURS; f++) {
            const uint32_t states = met[own][f] / (uint32_t)f;
            moves[fh_move_class(own - f, scale)] += states;
            without_field -= states;
        }
        moves[fh_move_class(own, scale)] += without_field;
    }
}

static uint64_t try_events(fh_bonds *bonds, const uint8_t *spin, uint64_t tries, fh_random *random)
{
    uint64_t aligned = 0;
    for (; tries > 0; tries--)
        aligned += fh_try_link(bonds, spin, random);
    return aligned;
}

const fh_potts_pairs fh_potts_on_nearest = {energy, fh_fields_by_partners, count_moves, fh_bond_links,
                                            try_events};

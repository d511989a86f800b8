/* What Potts spins need of a kind of couplings. */
#pragma once

#include <string.h>

#include "potts/bonds.h"

/* The field h_i(a) = sum_j J_ij delta(s_j, a) of every state at every site, in multiples of field_unit. */
typedef struct {
    fh_meter meter;
    size_t stride;
    int32_t *field; /* h_i(a) is field[a * stride + i] */
} fh_fields;

/* Single-spin moves are counted in so many classes of dE on each side of zero, and two for those beyond.
 * Every lattice's number of neighbours divides it. */
enum { FH_MOVE_CLASSES = 240 };

/* `scale` is the number of classes in a unit of the field. */
static inline int fh_move_class(int32_t change, double scale)
{
    return (int)fh_clamp(change * scale + (FH_MOVE_CLASSES + 1.5), 0, 2 * FH_MOVE_CLASSES + 2);
}

typedef struct {
    /* Long-range energies and fields come from a single-precision FFT. They are good to 1e-6 of those of the
     * ground state, and no energy is below that. */
    double (*energy)(const fh_meter *meter, const uint8_t *spin, const uint32_t *population);
    void (*fields)(const fh_fields *fields, const uint8_t *spin);
    /* NULL, or a way to count the moves that needs no fields. */
    void (*count_moves)(const fh_model *model, const uint8_t *spin, double scale, uint32_t *moves);
    /* Plants a new forest with bonds at beta, and counts them. The caller finishes it. */
    void (*place_bonds)(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random);
    /* Tries so many more events, on all pairs in proportion to J. Returns the number on aligned ones. */
    uint64_t (*try_events)(fh_bonds *bonds, const uint8_t *spin, uint64_t tries, fh_random *random);
} fh_potts_pairs;

/* The fields where couplings have a finite range. */
static inline void fh_fields_by_partners(const fh_fields *fields, const uint8_t *spin)
{
    const fh_model *model = fields->meter.model;
    memset(fields->field, 0, (size_t)model->q * fields->stride * sizeof *fields->field);
    for (size_t i = 0; i < model->sites; i++) {
        const fh_partners own = fh_partners_of(&model->partners, i);
        for (size_t n = 0; n < own.degree; n++)
            if (own.site[n] < model->sites)
                fields->field[spin[own.site[n]] * fields->stride + i] +=
                    own.strength ? (int32_t)(own.strength[n] / model->field_unit + 0.5) : 1;
    }
}

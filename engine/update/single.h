/* What the single-spin updates share: Metropolis attempts, each on a random site and to a random other
 * state. A fixed order of sites would not be ergodic for q = 2. */
#pragma once

#include "update/update.h"

enum { FH_ATTEMPT_BATCH = 256 };

typedef struct {
    uint32_t site[FH_ATTEMPT_BATCH];
    uint32_t turn[FH_ATTEMPT_BATCH];    /* from 1 to q - 1, added to the state modulo q */
    float allowance[FH_ATTEMPT_BATCH]; /* -ln u: the largest rise of S that is accepted */
} fh_attempts;

typedef struct {
    void (*draw)(const fh_model *model, fh_random *random, fh_attempts *attempts, size_t count);
    /* Takes the couplings from one row of fields and adds them to another. Either row may be NULL. */
    void (*move_field)(int32_t *lose, int32_t *gain, const int32_t *coupling, size_t count);
} fh_single_kernels;
FH_DECLARE_KERNELS(fh_single_kernels);

static inline unsigned fh_turned(unsigned state, unsigned turn, unsigned q)
{
    return FH_MIN(state + turn, state + turn - q);
}

/* S(E) = offset + slope E within one bin, which serves for most attempts without a look-up. */
typedef struct {
    double low, high, offset, slope;
} fh_entropy_piece;

static inline fh_entropy_piece fh_piece_at(const fh_ensemble *ensemble, double energy)
{
    const int bin = fh_bin_of(ensemble, energy);
    const double centre = fh_bin_centre(ensemble, bin), slope = ensemble->slope[bin];
    const double low = centre - ensemble->width / 2, high = centre + ensemble->width / 2;
    return (fh_entropy_piece){bin == 0 ? ensemble->window.lowest : FH_MAX(low, ensemble->window.lowest),
                              bin == ensemble->bins - 1 ? ensemble->window.highest : FH_MIN(high, ensemble->window.highest),
                              ensemble->entropy[bin] - slope * centre, slope};
}

/* The Metropolis test, W = min(1, exp(S(E_a) - S(E_b))). `piece` follows the walk. */
static inline bool fh_accepts(const fh_ensemble *ensemble, fh_entropy_piece *piece, double energy, double change,
                              double allowance)
{
    const double after = energy + change;
    if (after > piece->low && after < piece->high)
        return piece->slope * change <= allowance;
    if (!fh_inside(ensemble->window, after))
        return false;
    const fh_entropy_piece next = fh_piece_at(ensemble, after);
    if (next.offset + next.slope * after - (piece->offset + piece->slope * energy) > allowance)
        return false;
    *piece = next;
    return true;
}

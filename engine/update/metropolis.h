/* The Metropolis test for energies that are not evenly spaced. */
#pragma once

#include "ensemble/ensemble.h"

/* S(E) = offset + slope E within one bin, which serves for most attempts without a look-up. */
typedef struct {
    double low, high, offset, slope;
} fh_entropy_piece;

static inline fh_entropy_piece fh_piece_at(const fh_ensemble *ensemble, double energy)
{
    const int bin = fh_bin_of(ensemble, energy);
    const double centre = fh_bin_centre(ensemble, bin), slope = ensemble->slope[bin];
    const double half = (0.5 - 1e-6) * ensemble->width; /* on an edge, only fh_bin_of may decide */
    const double low = centre - half, high = centre + half;
    return (fh_entropy_piece){bin == 0 ? ensemble->window.lowest : FH_MAX(low, ensemble->window.lowest),
                              bin == ensemble->bins - 1 ? ensemble->window.highest
                                                        : FH_MIN(high, ensemble->window.highest),
                              ensemble->entropy[bin] - slope * centre, slope};
}

/* The Metropolis test, W = min(1, exp(S(E_a) - S(E_b))). `piece` follows the walk. */
static inline bool fh_accepts(const fh_ensemble *ensemble, fh_entropy_piece *piece, double energy,
                              double change, double allowance)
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

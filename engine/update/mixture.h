/* The shares of the moves in a cluster update that has several (update/every_move.c), from what each has
 * achieved. */
#pragma once

#include "update/update.h"

/* The energies from the ground state to infinite temperature are taken in so many zones. */
enum { FH_ZONES = 16 };

static inline int fh_zone_of(const fh_scales *scales, double energy)
{
    return (int)fh_clamp(FH_ZONES * (energy - scales->ground_energy) /
                             (scales->hot_energy - scales->ground_energy),
                         0, FH_ZONES - 1);
}

/* Sums over the sweeps that began in a zone. Plain data. */
typedef struct {
    double tries[FH_ZONES][FH_MOVES];
    double travel[FH_ZONES][FH_MOVES]; /* the square of the change of energy */
} fh_achievements;

void fh_achievements_note(fh_achievements *sums, const fh_scales *scales, int move, double from, double to);
void fh_achievements_add(fh_achievements *sums, const fh_achievements *more);
double fh_tries_of(const fh_achievements *sums, int move);

/* Sets the shares of the work that make the walk diffuse fastest, once there are sweeps enough to tell. */
void fh_choose_shares(const fh_achievements *sums, const fh_update *single, const fh_scales *scales,
                      double *share);

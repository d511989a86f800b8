/* The N(q - 1) single-spin moves of one configuration (Sec. VII A). They come from the local fields, so they
 * cost O(q N log N) where the paper needs O(N^2). */
#pragma once

#include "potts/pairs.h"
#include "update/spin.h"

typedef struct {
    const fh_potts_pairs *pairs;
    fh_fields fields; /* with no room, if readings need none */
} fh_thermometer;

fh_thermometer *fh_thermometer_new(const fh_model *model, const fh_potts_pairs *pairs,
                                   bool counts_transitions, fh_arena *arena);

/* Solves T(E -> E + dE) = T(E -> E - dE) exp(beta dE), averaged over dE. */
fh_beta_reading fh_potts_read_temperature(void *thermometer, const void *spins, double guess);

/* Adds the moves that leave the bin, each weighted as a state at its end is within its own bin. Then the
 * broad-histogram equation holds exactly between bins of any width. */
void fh_potts_count_transitions(void *thermometer, const void *spins, double energy, const fh_state *state,
                                double *matrix);

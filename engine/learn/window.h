/* The rule for the window. It holds the canonical distributions at the peaks of C_v, chi and U_L, and at
 * the temperatures that it is to cover, down to exp(-depth) of their maxima. It goes on to the ground state
 * or infinite temperature if it comes close. */
#pragma once

#include "learn/scheme.h"

/* The window is laid at FH_DEPTH, and widened once it is shallower than FH_LEAST_DEPTH. */
enum { FH_LEAST_DEPTH = 10, FH_DEPTH = 12, FH_ROUGH_DEPTH = 20 };

/* A passage ends this share of the window's length short of its edge. */
#define FH_TURNING_MARGIN 0.025

bool fh_window_is_given(const fh_learner *learner);

/* A window stays as the user gave it, and a tiny system keeps the full one. */
bool fh_window_is_fixed(const fh_learner *learner);

/* By the present S(E) and m(E). It reaches past the present window where that is too narrow. */
fh_window fh_window_needed(const fh_learner *learner, double depth);

/* During a scheme. True if the window cuts a distribution, or if it is the first and is wasteful. */
bool fh_window_must_move(const fh_learner *learner, fh_window *next);

/* The length of the part of a window over which the walk is flat. */
double fh_window_length(fh_window window, const fh_scales *scales);

/* Lays the first bins, with S = 0 but for the offset of a term. */
void fh_window_open(fh_learner *learner, fh_window window);

/* Moves to new bins, and carries over S(E), beta(E), m(E) and the readings. */
void fh_window_move(fh_learner *learner, fh_window window);

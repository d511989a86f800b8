/* Where the windows lie. Each should cost the same to cross: that gives S(E) its least error. */
#pragma once

#include "learn/scheme.h"

/* Divides the ensemble as another one was, which may have other bins and any number of windows. */
void fh_divide_like(fh_learner *learner, const fh_ensemble *source);

/* Narrows the windows that the stage has seldom crossed, and widens the others. */
void fh_divide_by_cost(fh_learner *learner);

/* True if the stage shows that some window is far slower than the others. */
bool fh_division_lags(const fh_learner *learner);

/* Gives more windows to the bins whose target has risen from `before`. */
void fh_divide_for_target(fh_learner *learner, const double *before);

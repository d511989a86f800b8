/* Every configuration of a small system. It shares no code with the models, so that it can check them. */
#pragma once

#include "base/status.h"

enum { FH_MOST_ENUMERATED_SITES = 32 };

typedef struct {
    int q, sites;
    double coupling[FH_MOST_ENUMERATED_SITES][FH_MOST_ENUMERATED_SITES]; /* symmetric */
} fh_small_system;

/* Calls `visit` for each class of configurations that are the same up to renaming the states, with the
 * number in the class. Refuses a system that would take more than a minute or so. */
typedef void fh_visitor(void *context, double energy, double order, double count);
bool fh_enumerate(const fh_small_system *system, fh_visitor *visit, void *context, fh_status *status);

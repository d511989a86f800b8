/* Every configuration of a small system. It shares no code with the models, so that it can check them. */
#pragma once

#include <stddef.h>

#include "base/status.h"

enum { FH_MOST_ENUMERATED_SITES = 32, FH_MOST_ENUMERATED_STATES = 64 };

/* Any discrete spin, with terms on the sites. With no components, m is that of Potts spins. */
typedef struct {
    double pair[FH_MOST_ENUMERATED_STATES][FH_MOST_ENUMERATED_STATES];
    double site[FH_MOST_ENUMERATED_SITES][FH_MOST_ENUMERATED_STATES];
    double order[FH_MOST_ENUMERATED_STATES][FH_MOST_ENUMERATED_STATES];
    bool staggered[FH_MOST_ENUMERATED_SITES]; /* the site counts with a minus in m */
    size_t components;
} fh_small_table;

typedef struct {
    int q, sites;
    double coupling[FH_MOST_ENUMERATED_SITES][FH_MOST_ENUMERATED_SITES]; /* symmetric */
    const fh_small_table *table; /* or NULL for Potts spins with no field */
} fh_small_system;

/* Calls `visit` for each class of configurations that are the same up to renaming Potts states, with the
 * number in the class. Refuses a system that would take more than a minute or so. */
typedef void fh_visitor(void *context, double energy, double order, double count);
bool fh_enumerate(const fh_small_system *system, fh_visitor *visit, void *context, fh_status *status);

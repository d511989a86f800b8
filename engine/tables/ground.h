/* What can be said of the ground state of a table, beyond what annealing finds. */
#pragma once

#include "tables/table.h"

/* Looks through all configurations of a small model, but for those that cannot be lower than the one that it
 * has. Returns true if it got through. Then the model has its ground state. */
bool fh_search_all_configurations(fh_model *model);

/* The ways in which the clusters of a table flip. */
#pragma once

#include "tables/table.h"

/* For each two states it finds an involution that exchanges them: a symmetry of the pairs' energy if there is
 * one, and otherwise their plain swap. Those that are alike form one of the model's cluster moves. */
bool fh_find_involutions(fh_model *model, fh_status *status);

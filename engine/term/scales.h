/* The scales of a walk in one term of the Hamiltonian (model/scales.h). */
#pragma once

#include "model/model.h"

/* Gives a model, which is otherwise complete, those scales and its configurations at both ends. */
bool fh_prepare_term(fh_model *model, const fh_model_spec *spec, fh_status *status);

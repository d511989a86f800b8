/* Any ferromagnetic graph. */
#pragma once

#include "model/model.h"

/* Fills in model->graph, the scales and field_unit. */
bool fh_graph_prepare(fh_model *model, const fh_couplings *couplings, fh_status *status);

/* A model from its spec. */
#pragma once

#include "walk/members.h"

/* The spec must have passed the checks of run/spec.h. */
fh_model *fh_model_new(const fh_model_spec *spec, fh_status *status);
void fh_model_free(fh_model *model);

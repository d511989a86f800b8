/* For schemes that keep S fixed during a stage. Their private state begins with an fh_fixed_stages. */
#pragma once

#include "learn/scheme.h"

typedef struct {
    double length;
} fh_fixed_stages;

void fh_begin_fixed_stages(fh_learner *learner);
double fh_plan_fixed_stage(const fh_learner *learner, fh_protocol *protocol);

/* Ends a stage if it is due, and then `estimate` improves S. True when the weights are good. */
bool fh_end_fixed_stage(fh_learner *learner, void (*estimate)(fh_learner *learner));

/* The search for a ground state that is not simply aligned. It has its own random numbers, so that a model
 * has one result whatever the run. */
#pragma once

#include "model/model.h"

/* Gives the model the lowest configuration that it finds, and sets the ground energy to its energy. That
 * comes as a bound from below, and stays if it is reached. */
bool fh_anneal(fh_model *model, fh_status *status);

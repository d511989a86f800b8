/* Warnings of a phase that a run has missed, or has visited too seldom. */
#pragma once

#include "analysis/warnings.h"

/* Continues the distribution at `beta` past both ends of the data by the survey, and looks for another peak.
 */
void fh_check_other_phases(const fh_sample *sample, double beta, fh_warnings *warnings);

/* A rare phase, or a long tail, can carry much of C_v. The walk must have gone to and fro between both tails.
 */
void fh_check_rare_energies(const fh_sample *sample, double beta, fh_warnings *warnings);

/* What little a file of format 1 can show. `equilibration` is the time that its pilot took, in tau_eff. */
void fh_check_without_survey(const fh_sample *sample, double equilibration, fh_warnings *warnings);

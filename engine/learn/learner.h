/* Finds the window and the weights, in rounds. In a round every walker follows the same protocol, and the
 * learner then takes in what they observed in a fixed order, so the result does not depend on who ran what.
 *
 * A multicanonical run goes: survey, drive, the chosen scheme, warm-up. A canonical one has only a pilot.
 * A walk in a term begins with the pull, in the place of the drive.
 * Every run that leaves out some energies is checked against a survey, so one that does not begin with its
 * own, or inherit one, first makes one apart. */
#pragma once

#include "learn/scheme.h"

/* All three must outlive it. It lives in the arena, which the caller checks. */
fh_learner *fh_learner_new(const fh_learning_options *options, const fh_model_spec *model,
                           const fh_scales *scales, fh_findings *found, fh_arena *arena);

/* `guess` may be NULL; its model has `guess_sites` spins. */
void fh_learner_begin(fh_learner *learner, const fh_ensemble *guess, double guess_sites);

/* Takes over the finished weights of another run of the model, and goes to the warm-up. */
void fh_learner_inherit(fh_learner *learner, const fh_findings *source,
                        const fh_learning_options *its_options);

/* Goes to the warm-up, with the weights that are there. Each walker spends a round trip under them, less
 * `done` sweeps that had nearly the same. A ladder is placed, and each of its replicas spends half of one. */
void fh_learner_warm_up(fh_learner *learner, double done);

/* Call after beginning or inheriting, unless the survey was inherited. */
void fh_learner_request_survey(fh_learner *learner);
/* True while a survey is made apart. The walkers should start anew after it. */
bool fh_learner_surveys_apart(const fh_learner *learner);
/* The ensemble that the walkers are to be given. */
const fh_ensemble *fh_learner_ensemble(const fh_learner *learner);

fh_protocol fh_learner_protocol(const fh_learner *learner);

/* Takes a round without its sums. Learning has ended when the step is FH_LEARNED. */
void fh_learner_absorb(fh_learner *learner, fh_round *round);

/* True if learning has stalled in the one bin that it found, in a window that cuts off others. */
bool fh_learner_has_one_level(const fh_learner *learner);

/* Writes or reads all that it holds besides its findings. The step must be known. */
void fh_learner_transfer(fh_file *file, fh_learner *learner);

/* The survey, and what it shares with the drive: both push the walk from end to end. */
#pragma once

#include "learn/scheme.h"

/* Where a pushed walk turns. They are in the wrong order if the window has no room for such a walk. */
fh_window fh_turning_points(fh_window window, const fh_scales *scales);
/* True once a pushed walk has crossed the window often enough for its readings to be averaged. */
bool fh_pushed_enough(const fh_learner *learner, const fh_protocol *protocol, double sweeps, double passages);

/* As the first step of learning, it also fills the learner's own sums. */
extern const fh_scheme fh_survey_scheme;

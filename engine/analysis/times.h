/* How fast the walk travels (Sec. IV B). */
#pragma once

#include "analysis/jackknife.h"

/* Moves the ends of a round trip to where the walk can go. */
fh_window fh_within_reach(const fh_sample *sample, fh_window ends);

/* The same, and ends that then lie too close for the levels to tell are moved a level apart. */
fh_window fh_resolvable_ends(const fh_sample *sample, fh_window ends);

/* The paper's tunneling time: half the time from one end to the other. */
double fh_tunneling_time(const fh_sample *sample, fh_window ends);

/* The same with its error, for ends that are known from elsewhere. */
bool fh_tunneling_between(const fh_sample *sample, fh_window ends, fh_estimate *time, fh_status *status);

/* How often the replicas of a divided run have crossed its windows, in round trips. */
typedef struct {
    double least, energy; /* and where that is */
    double median;
} fh_crossings;

/* Of the windows between two energies, as far as they lie between. All is 0 for a run that is not divided. */
fh_crossings fh_crossings_between(const fh_sample *sample, fh_window ends);

/* Those that the walkers made from one end to the other. */
double fh_round_trips(const fh_sample *sample, fh_window ends);

/* Those across the window that holds an energy, for a run of any kind. */
double fh_trips_across(const fh_sample *sample, double energy);

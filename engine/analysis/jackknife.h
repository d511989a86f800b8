/* Errors by resampling blocks of sweeps. */
#pragma once

#include "ensemble/binning.h"
#include "ensemble/blocks.h"
#include "ensemble/spectrum.h"

/* Either is NaN where it does not exist. */
typedef struct {
    double value, error;
} fh_estimate;

/* A run's data, with its blocks gathered into `groups` for each lane. It points into itself. */
typedef struct {
    const fh_scales *scales;
    const fh_ensemble *walked;
    const fh_state *state;      /* that of `joined`: to the estimators, a row of states looks like one */
    const double *merged_trips; /* of a merged run, across each bin; or NULL */
    fh_blocks blocks;
    const fh_binned *binned; /* or NULL */

    int64_t groups;
    int64_t blocks_wanted; /* by the user, or 0 */
    bool is_resample;      /* its estimates get no errors */
    double variance_seen;  /* the share of a variance that blocks of this length show */
    /* Only these differ in a resample: */
    fh_ensemble joined;
    fh_tally total;
    fh_spectrum spectrum;
} fh_sample;

/* Starts with every block as a group of its own, and with no binning. */
void fh_sample_init(fh_sample *sample, const fh_scales *scales, const fh_ensemble *ensemble,
                    const fh_blocks *blocks);

/* Gathers the blocks into about `count` longer ones, if there are more, or into those wanted. */
void fh_sample_regroup(fh_sample *sample, double count);
int64_t fh_sample_blocks(const fh_sample *sample);

/* True if no replica need have walked through all the data: the run has several windows, or is merged. */
static inline bool fh_is_divided(const fh_sample *sample)
{
    return fh_has_windows(sample->walked) || sample->merged_trips;
}

/* Half samples are for estimators that search for a peak. The jackknife moves the data by a fraction of their
 * error, and so feels only the curvature of the noise at the top. Half of the blocks move them by a whole
 * error. */
typedef enum { FH_JACKKNIFE, FH_HALF_SAMPLES } fh_resampling;
int64_t fh_resample_count(const fh_sample *sample, fh_resampling kind);

/* Makes resample number n, with its windows joined anew. Returns the weight of its squared deviation in a
 * variance. */
double fh_resample(const fh_sample *sample, fh_resampling kind, int64_t n, fh_sample *resample);

typedef void fh_estimator(const fh_sample *sample, const void *context, double *value);

/* The `count` values of an estimator on all the data, with their errors. */
bool fh_estimate_by(fh_resampling kind, const fh_sample *sample, fh_estimator *estimator, const void *context,
                    size_t count, fh_estimate *estimate, fh_status *status);

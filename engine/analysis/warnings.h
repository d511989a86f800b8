/* The reasons not to trust an error bar. Each warning says what to change. */
#pragma once

#include "analysis/autocorrelation.h"

enum { FH_MAX_WARNINGS = 8, FH_FEWEST_ROUND_TRIPS = 20 };

typedef struct {
    int count;
    char text[FH_MAX_WARNINGS][320];
} fh_warnings;

void fh_warn(fh_warnings *warnings, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The walkers must have made enough between the two energies, or else in each window there. */
void fh_check_round_trips(const fh_sample *sample, fh_window ends, fh_warnings *warnings);
void fh_check_blocks(const fh_sample *sample, fh_effective_time tau_eff, fh_warnings *warnings);

/* False unless the distribution at `beta` is negligible where the data end. `subject` starts the warning;
 * `warnings` may be NULL. */
bool fh_check_coverage(const fh_sample *sample, const fh_spectrum *spectrum, double beta, const char *subject,
                       fh_warnings *warnings);

/* `relative_error` is that of C_v. */
void fh_check_bin_width(const fh_sample *sample, const fh_spectrum *spectrum, double beta,
                        double relative_error, fh_warnings *warnings);

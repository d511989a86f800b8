/* The reasons not to trust an error bar. Each warning says what to change. */
#pragma once

#include "analysis/autocorrelation.h"

enum { FH_MAX_WARNINGS = 8, FH_FEWEST_ROUND_TRIPS = 20 };

typedef struct {
    int count;
    const char *code[FH_MAX_WARNINGS]; /* docs/method.md lists them, and they never change */
    char text[FH_MAX_WARNINGS][320];
    double sweeps_advised; /* the most that any of them asks for, or 0 */
} fh_warnings;

/* `warnings` may be NULL. With `sweeps` above 0, the text ends in the advice to make so many. */
void fh_warn(fh_warnings *warnings, const char *code, double sweeps, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* The walkers must have made enough between the two energies, or else in each window there. */
void fh_check_round_trips(const fh_sample *sample, fh_window ends, fh_warnings *warnings);
void fh_check_blocks(const fh_sample *sample, fh_effective_time tau_eff, fh_warnings *warnings);

/* False unless the distribution at `beta` is negligible where the data end. `code` and `subject` start the
 * warning; `warnings` may be NULL. */
bool fh_check_coverage(const fh_sample *sample, double beta, const char *code, const char *subject,
                       fh_warnings *warnings);

/* `relative_error` is that of C_v. */
void fh_check_bin_width(const fh_sample *sample, double beta, double relative_error, fh_warnings *warnings);

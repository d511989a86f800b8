#include "model/alias_table.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdlib.h>

#include "base/numeric.h"

bool fh_alias_table_build(fh_alias_table *alias, const fh_candidate *candidate, size_t count, fh_arena *arena,
                          fh_status *status)
{
    if (count == 0)
        return true;
    size_t columns = 32;
    while (columns < count)
        columns *= 2;
    *alias = (fh_alias_table){(uint32_t)columns, FH_TAKE(arena, uint32_t, columns),
                              FH_TAKE(arena, uint32_t, 2 * columns), 0};
    double *rate = calloc(columns, sizeof *rate);
    for (size_t k = 0; rate && k < count; k++)
        alias->coupling += rate[k] = candidate[k].coupling;
    gsl_ran_discrete_t *table = rate ? gsl_ran_discrete_preproc(columns, rate) : NULL;
    free(rate);
    const bool ok =
        fh_arena_check(arena, status) &&
        (table || FH_FAIL(status, FH_FAILED, "out of memory for a table of %zu couplings", count));
    for (size_t k = 0; ok && k < columns; k++) {
        const double own_share =
            table->F[k] * (double)columns - (double)k; /* GSL stores (k + share)/columns */
        alias->threshold[k] = (uint32_t)fh_clamp(round(own_share * 0x1p32), 0, UINT32_MAX);
        alias->item[k] = candidate[FH_MIN(table->A[k], count - 1)].item;
        alias->item[columns + k] = candidate[FH_MIN(k, count - 1)].item;
    }
    gsl_ran_discrete_free(table);
    return ok;
}

bool fh_plain_table_build(fh_alias_table *plain, fh_candidate *candidate, size_t count, fh_arena *arena,
                          fh_status *status)
{
    enum { COLUMNS = 1 << FH_PLAIN_BITS };
    if (count == 0)
        return true;
    count = FH_MIN(count, COLUMNS);
    double unit = candidate->coupling / COLUMNS, too_large = candidate->coupling;
    for (int step = 0; step < 64; step++) {
        const double middle = (unit + too_large) / 2;
        double columns = 0;
        for (size_t k = 0; k < count; k++)
            columns += floor(candidate[k].coupling / middle);
        *(columns >= COLUMNS ? &unit : &too_large) = middle;
    }
    *plain = (fh_alias_table){COLUMNS, NULL, FH_TAKE(arena, uint32_t, COLUMNS), COLUMNS * unit};
    for (size_t k = 0, filled = 0; plain->item && k < count; k++) {
        const size_t own = FH_MIN((size_t)(candidate[k].coupling / unit), COLUMNS - filled);
        for (size_t n = 0; n < own; n++)
            plain->item[filled++] = candidate[k].item;
        candidate[k].coupling = fmax(0, candidate[k].coupling - (double)own * unit);
    }
    return fh_arena_check(arena, status);
}

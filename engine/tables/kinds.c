/* The kinds of spin that are tables: clock spins, Blume-Capel spins, and the user's own. */
#include <gsl/gsl_math.h>

#include "tables/table_spin.h"

/* The angle is taken the short way round, so that the symmetries are exact. */
static double cosine_of(int steps, int q)
{
    return sin(M_PI * (q - 4 * FH_MIN(steps, q - steps)) / (2 * q));
}

static void tabulate_clock(fh_table *table, const fh_model_spec *spec)
{
    const int q = fh_model_q(spec);
    table->components = 2;
    for (int a = 0; a < q; a++) {
        for (int b = 0; b < q; b++)
            table->pair[a][b] = -cosine_of(abs(a - b), q);
        table->order[a][0] = table->moment[a] = cosine_of(a, q);
        table->order[a][1] = sin(2 * M_PI * a / q);
    }
}

/* The states are s = -1, 0 and 1. */
static void tabulate_blume_capel(fh_table *table, const fh_model_spec *spec)
{
    table->components = 1;
    for (int s = -1; s <= 1; s++) {
        for (int other = -1; other <= 1; other++)
            table->pair[s + 1][other + 1] = -s * other;
        table->site[s + 1] = spec->anisotropy * s * s;
        table->order[s + 1][0] = table->moment[s + 1] = s;
    }
}

static void tabulate_own(fh_table *table, const fh_model_spec *spec)
{
    const fh_array pair = fh_array_of(spec->arrays, FH_PAIR_ENERGIES),
                   site = fh_array_of(spec->arrays, FH_SITE_ENERGIES),
                   order = fh_array_of(spec->arrays, FH_ORDER_VECTORS);
    const size_t q = pair.rows;
    for (size_t n = 0; n < q * q; n++)
        table->pair[n / q][n % q] = (pair.value[n] + pair.value[n % q * q + n / q]) / 2;
    memcpy(table->site, site.value, site.rows * sizeof *site.value);
    table->components = order.columns;
    for (size_t a = 0; a < order.rows; a++)
        memcpy(table->order[a], order.value + a * order.columns, order.columns * sizeof *order.value);
    if (order.rows == 0)
        fh_order_by_simplex(table, (int)q);
}

static const char *clock_refusal(const fh_model_spec *spec)
{
    return spec->q == 0 ? "the model needs q, the number of states"
           : spec->q > FH_MAX_TABLE
               ? "q must be at most 64 for clock spins; for more take vector spins with 2 components"
               : NULL;
}

static const char *fault_of_pairs(fh_array pair)
{
    const size_t q = pair.rows;
    if (q < 2 || q > FH_MAX_TABLE || pair.columns != q)
        return "spin: pair must be square, with a row for each of 2 to 64 states";
    if (!fh_array_within(pair, 1e15))
        return "spin: the entries of pair must be finite, and at most 1e15 in size";
    double largest = 0, range = 0, asymmetry = 0;
    for (size_t n = 0; n < q * q; n++) {
        largest = fmax(largest, fabs(pair.value[n]));
        range = fmax(range, fabs(pair.value[n] - pair.value[0]));
        asymmetry = fmax(asymmetry, fabs(pair.value[n] - pair.value[n % q * q + n / q]));
    }
    return asymmetry > 1e-12 * largest ? "spin: pair must be symmetric, with pair[s][t] equal to pair[t][s]"
           : range < 1e-15             ? "spin: the entries of pair must differ, by 1e-15 or more"
           : range < largest / 100     ? "spin: the entries of pair are nearly equal, and would lose their "
                                         "digits: take a constant from all"
                                       : NULL;
}

static const char *own_refusal(const fh_model_spec *spec)
{
    const fh_array pair = fh_array_of(spec->arrays, FH_PAIR_ENERGIES),
                   site = fh_array_of(spec->arrays, FH_SITE_ENERGIES),
                   order = fh_array_of(spec->arrays, FH_ORDER_VECTORS);
    if (pair.rows == 0)
        return "spin table is given in Lua, as spin = { pair = ..., site = ..., order = ... }";
    if (fault_of_pairs(pair))
        return fault_of_pairs(pair);
    if (site.rows > 0 && (site.rows != pair.rows || site.columns != 1 || !fh_array_within(site, 1e30)))
        return "spin: site must have a finite number for each state, at most 1e30 in size";
    return order.rows > 0 && (order.rows != pair.rows || order.columns < 1 || order.columns > FH_MAX_TABLE ||
                              !fh_array_within(order, 1e6))
               ? "spin: order must have a vector for each state, of up to 64 finite components that are at "
                 "most 1e6 in size"
               : NULL;
}

static bool prepare_clock(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    return fh_table_prepare(model, spec, tabulate_clock, status);
}

static bool prepare_blume_capel(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    return fh_table_prepare(model, spec, tabulate_blume_capel, status);
}

static bool prepare_own(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    return fh_table_prepare(model, spec, tabulate_own, status);
}

const fh_spin fh_clock_spin = {FH_NAMES("q", FH_FIELD_NAMES), clock_refusal, FH_TABLE_SPIN(prepare_clock)};
const fh_spin fh_blume_capel_spin = {FH_NAMES("anisotropy", FH_FIELD_NAMES),
                                     FH_TABLE_SPIN(prepare_blume_capel)};
const fh_spin fh_table_spin = {FH_NAMES("spin_table"), own_refusal, FH_TABLE_SPIN(prepare_own)};

/* Fits, roots and enumeration. */
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <gsl/gsl_statistics_double.h>

#include "analysis/enumerate.h"
#include "analysis/fit.h"
#include "bind/values.h"

/* Takes a list of { value =, error =, term, term, ... }. Returns coefficients, errors and chi^2. */
static int fit(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TTABLE);
    const size_t points = lua_rawlen(lua, 1), terms = (size_t)luaL_checkinteger(lua, 2);
    double *design = fh_push_memory(lua, points * terms, sizeof *design), chi_squared;
    fh_estimate *y = fh_push_memory(lua, points, sizeof *y),
                *coefficient = fh_push_memory(lua, terms, sizeof *coefficient);
    for (size_t n = 0; n < points; n++) {
        lua_rawgeti(lua, 1, (lua_Integer)n + 1);
        y[n] = (fh_estimate){fh_number_field(lua, -1, "value"), fh_number_field(lua, -1, "error")};
        for (size_t c = 0; c < terms; c++)
            design[n * terms + c] = fh_number_at(lua, -1, c);
        lua_pop(lua, 1);
    }
    fh_status status = {0};
    if (!fh_fit_linear(design, y, points, terms, coefficient, &chi_squared, &status))
        return fh_raise(lua, &status);
    fh_push_numbers(lua, &coefficient->value, terms, 2);
    fh_push_numbers(lua, &coefficient->error, terms, 2);
    lua_pushnumber(lua, chi_squared);
    return 3;
}

/* The probability of this chi^2 or more, for so many degrees of freedom. */
static int chi_squared_tail(lua_State *lua)
{
    lua_pushnumber(lua, gsl_cdf_chisq_Q(luaL_checknumber(lua, 1), luaL_checknumber(lua, 2)));
    return 1;
}

static double call_function(double x, void *lua)
{
    lua_pushvalue(lua, 1);
    lua_pushnumber(lua, x);
    lua_call(lua, 1, 1);
    return luaL_checknumber(lua, -1);
}

/* Takes a function, two rising numbers and a tolerance. Returns the zero between them, or nil if it has one
 * sign at both. */
static int root(lua_State *lua)
{
    gsl_set_error_handler_off();
    gsl_function function = {call_function, lua};
    gsl_root_fsolver brent = {gsl_root_fsolver_brent,
                              .state = fh_push_memory(lua, 1, gsl_root_fsolver_brent->size)};
    const int top = lua_gettop(lua);
    int code = gsl_root_fsolver_set(&brent, &function, luaL_checknumber(lua, 2), luaL_checknumber(lua, 3));
    for (; code == GSL_SUCCESS && brent.x_upper - brent.x_lower > luaL_checknumber(lua, 4);
         lua_settop(lua, top))
        code = gsl_root_fsolver_iterate(&brent);
    lua_pushnumber(lua, brent.root);
    return code == GSL_SUCCESS;
}

/* Energies are gathered into this many classes, far narrower than any error of a simulation. */
enum { CLASSES = 1 << 18 };

typedef struct {
    double lowest, highest;     /* bounds on the energy */
    double sum[CLASSES + 1][5]; /* of 1, E, m, m^2 and m^4 */
} census;

static void enter(void *context, double energy, double order, double count)
{
    census *all = context;
    const double value[] = {1, energy, order, order * order, fh_square(order * order)};
    double *sum = all->sum[lround((energy - all->lowest) / (all->highest - all->lowest) * CLASSES)];
    for (size_t n = 0; n < FH_COUNT(value); n++)
        sum[n] += count * value[n];
}

typedef double row_of_states[FH_MOST_ENUMERATED_STATES];

/* From a field of the fourth argument. Returns the length of the rows. */
static size_t read_rows(lua_State *lua, const char *name, row_of_states *row, size_t most_rows)
{
    size_t columns = 0;
    lua_getfield(lua, 4, name);
    for (size_t n = 0; n < FH_MIN(lua_rawlen(lua, -1), most_rows); n++, lua_pop(lua, 1)) {
        lua_rawgeti(lua, -1, (lua_Integer)n + 1);
        columns = FH_MIN(lua_rawlen(lua, -1), FH_COUNT(*row));
        for (size_t k = 0; k < columns; k++)
            row[n][k] = fh_number_at(lua, -1, k);
    }
    return columns;
}

static const fh_small_table *read_table(lua_State *lua)
{
    fh_small_table *table = fh_push_memory(lua, 1, sizeof *table);
    row_of_states sign = {0};
    read_rows(lua, "pair", table->pair, FH_COUNT(table->pair));
    read_rows(lua, "site", table->site, FH_COUNT(table->site));
    table->components = read_rows(lua, "order", table->order, FH_COUNT(table->order));
    read_rows(lua, "sign", &sign, 1);
    for (size_t i = 0; i < FH_COUNT(table->staggered); i++)
        table->staggered[i] = sign[i] < 0;
    return table;
}

static void bound_energy(const fh_small_system *system, census *all)
{
    const fh_small_table *table = system->table;
    double least = table ? INFINITY : -1, most = table ? -INFINITY : 0;
    for (int a = 0; table && a < system->q; a++) {
        least = fmin(least, gsl_stats_min(table->pair[a], 1, (size_t)system->q));
        most = fmax(most, gsl_stats_max(table->pair[a], 1, (size_t)system->q));
    }
    for (int i = 0; i < FH_MIN(system->sites, FH_MOST_ENUMERATED_SITES); i++) {
        all->lowest += table ? gsl_stats_min(table->site[i], 1, (size_t)system->q) : 0;
        all->highest += table ? gsl_stats_max(table->site[i], 1, (size_t)system->q) : 0;
        for (const double *j = system->coupling[i]; j < system->coupling[i] + i; j++) {
            all->lowest += fmin(*j * least, *j * most);
            all->highest += fmax(*j * least, *j * most);
        }
    }
}

/* Takes q, the number of sites, a list of { i, j, J } with sites from 1, and perhaps the lists of rows
 * `pair`, `site`, `order` and `sign` in a table. Returns each level's sums. */
static int enumerate(lua_State *lua)
{
    fh_small_system system = {.q = (int)luaL_checkinteger(lua, 1), .sites = (int)luaL_checkinteger(lua, 2)};
    luaL_checktype(lua, 3, LUA_TTABLE);
    luaL_argcheck(lua, lua_isnoneornil(lua, 4) || system.q <= FH_MOST_ENUMERATED_STATES, 1,
                  "too many states");
    system.table = lua_isnoneornil(lua, 4) ? NULL : read_table(lua);
    census *all = fh_push_memory(lua, 1, sizeof *all);
    for (size_t n = 0; n < lua_rawlen(lua, 3) && system.sites <= FH_MOST_ENUMERATED_SITES; n++) {
        lua_rawgeti(lua, 3, (lua_Integer)n + 1);
        const int i = (int)fh_number_at(lua, -1, 0) - 1, j = (int)fh_number_at(lua, -1, 1) - 1;
        const double coupling = fh_number_at(lua, -1, 2);
        luaL_argcheck(lua, i >= 0 && j >= 0 && i < system.sites && j < system.sites && i != j, 3,
                      "not a pair of sites");
        system.coupling[i][j] += coupling;
        system.coupling[j][i] += coupling;
        lua_pop(lua, 1);
    }
    luaL_argcheck(lua, system.q >= 2 && lua_rawlen(lua, 3) > 0, 3, "needs two states and one pair at least");
    bound_energy(&system, all);
    all->highest += all->highest == all->lowest; /* couplings may cancel */
    fh_status status = {0};
    if (!fh_enumerate(&system, enter, all, &status))
        return fh_raise(lua, &status);
    lua_newtable(lua);
    for (int n = 0, levels = 0; n <= CLASSES; n++)
        if (all->sum[n][0] > 0) {
            fh_push_numbers(lua, all->sum[n], FH_COUNT(all->sum[n]), 1);
            lua_rawseti(lua, -2, ++levels);
        }
    return 1;
}

void fh_bind_numerics(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"fit", fit},
                                         {"chi_squared_tail", chi_squared_tail},
                                         {"root", root},
                                         {"enumerate", enumerate},
                                         {NULL, NULL}};
    luaL_setfuncs(lua, functions, 0);
}

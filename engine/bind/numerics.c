/* Fits, roots and enumeration. */
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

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
    double ground_energy;
    double sum[CLASSES + 1][5]; /* of 1, E, m, m^2 and m^4 */
} census;

static void enter(void *context, double energy, double order, double count)
{
    census *all = context;
    const double value[] = {1, energy, order, order * order, fh_square(order * order)};
    double *sum = all->sum[lround((1 - energy / all->ground_energy) * CLASSES)];
    for (size_t n = 0; n < FH_COUNT(value); n++)
        sum[n] += count * value[n];
}

/* Takes q, the number of sites, and a list of { i, j, J } with sites from 1. Returns each level's sums. */
static int enumerate(lua_State *lua)
{
    fh_small_system system = {.q = (int)luaL_checkinteger(lua, 1), .sites = (int)luaL_checkinteger(lua, 2)};
    luaL_checktype(lua, 3, LUA_TTABLE);
    census *all = fh_push_memory(lua, 1, sizeof *all);
    for (size_t n = 0; n < lua_rawlen(lua, 3) && system.sites <= FH_MOST_ENUMERATED_SITES; n++) {
        lua_rawgeti(lua, 3, (lua_Integer)n + 1);
        const int i = (int)fh_number_at(lua, -1, 0) - 1, j = (int)fh_number_at(lua, -1, 1) - 1;
        const double coupling = fh_number_at(lua, -1, 2);
        luaL_argcheck(lua, i >= 0 && j >= 0 && i < system.sites && j < system.sites && i != j && coupling > 0,
                      3, "not a pair of sites with a positive coupling");
        system.coupling[i][j] += coupling;
        system.coupling[j][i] += coupling;
        all->ground_energy -= coupling;
        lua_pop(lua, 1);
    }
    luaL_argcheck(lua, system.q >= 2 && lua_rawlen(lua, 3) > 0, 3, "needs two states and one pair at least");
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

/* The estimates of a stored run. */
#include <math.h>

#include "analysis/byproducts.h"
#include "analysis/thermo.h"
#include "analysis/times.h"
#include "bind/run.h"
#include "model/lattice.h"

static const char *const quantities[] = {FH_EACH_QUANTITY(FH_NAME_OF)},
                         *const observables[] = {FH_EACH_OBSERVABLE(FH_NAME_OF)},
                         *const bin_columns[] = {FH_EACH_BIN_COLUMN(FH_NAME_OF)};

static void push_estimates(lua_State *lua, const char *const *names, const fh_estimate *estimate, int count)
{
    lua_newtable(lua);
    for (int n = 0; n < count; n++)
        fh_set_estimate(lua, names[n], estimate[n]);
}

/* Chooses the data of the calls that follow: blocks, dropped blocks, and perhaps the kind and number of a
 * resample. For a resample it returns its weight, and how many there are. */
static int view(lua_State *lua)
{
    static const char *const kinds[] = {"jackknife", "halves", NULL};
    fh_stored_run *stored = fh_check_run(lua, 1);
    const int64_t blocks = luaL_optinteger(lua, 2, 0), dropped = luaL_optinteger(lua, 3, 0);
    stored->analysed &= blocks == stored->blocks && dropped == stored->dropped;
    stored->blocks = blocks;
    stored->dropped = dropped;
    stored->sample = &stored->whole;
    if (lua_isnoneornil(lua, 4))
        return 0;
    const fh_resampling kind = (fh_resampling)luaL_checkoption(lua, 4, NULL, kinds);
    const int64_t n = luaL_checkinteger(lua, 5) - 1,
                  count = fh_resample_count(&fh_analysed_run(lua)->whole, kind);
    luaL_argcheck(lua, n >= 0 && n < count, 5, "no such resample");
    lua_pushnumber(lua, fh_resample(&stored->whole, kind, n, &stored->resample));
    lua_pushinteger(lua, count);
    stored->sample = &stored->resample;
    return 2;
}

static int summary(lua_State *lua)
{
    const fh_stored_run *stored = fh_analysed_run(lua);
    fh_summary own = stored->summary;
    if (stored->sample->is_resample)
        fh_summarise_resample(stored->sample, &own);
    push_estimates(lua, quantities, own.estimate, FH_QUANTITIES);
    if (fh_is_divided(stored->sample))
        fh_set_integer(lua, "window_trips", (int64_t)own.crossings);
    fh_set_text(lua, "trip_ends", stored->summary.between_peaks ? "peaks" : "deviation");
    fh_set_integer(lua, "round_trips", (int64_t)stored->summary.round_trips);
    fh_set_integer(lua, "blocks", fh_sample_blocks(stored->sample));
    fh_set_boolean(lua, "absolute", fh_is_absolute(stored->sample));
    return 1;
}

/* Takes a list of temperatures, or of the values of another control. */
static int thermo(lua_State *lua)
{
    const fh_stored_run *stored = fh_analysed_run(lua);
    luaL_checktype(lua, 2, LUA_TTABLE);
    const size_t count = lua_rawlen(lua, 2);
    double *temperature = fh_push_memory(lua, count, sizeof *temperature);
    fh_estimate *estimate = fh_push_memory(lua, count * FH_OBSERVABLES, sizeof *estimate);
    for (size_t n = 0; n < count; n++)
        temperature[n] = fh_number_at(lua, 2, n);
    fh_status status = {0};
    const fh_spec *spec = &stored->run->spec;
    const fh_byproduct_request asked = {&spec->byproducts, temperature, count, &spec->model};
    fh_estimate *length =
        spec->byproducts.structure_factor ? fh_push_memory(lua, count, sizeof *length) : NULL;
    if (!fh_thermodynamics(stored->sample, temperature, count, estimate, &status) ||
        (length && !fh_estimate_by(FH_JACKKNIFE, stored->sample, fh_correlation_lengths, &asked, count,
                                   length, &status)))
        return fh_raise(lua, &status);
    lua_newtable(lua);
    for (size_t n = 0; n < count; n++, estimate += FH_OBSERVABLES) {
        push_estimates(lua, observables, estimate, FH_OBSERVABLES);
        if (length)
            fh_set_estimate(lua, "correlation_length", length[n]);
        lua_rawseti(lua, -2, (lua_Integer)n + 1);
    }
    return 1;
}

/* Takes two energies per spin. */
static int tunneling(lua_State *lua)
{
    const fh_stored_run *stored = fh_analysed_run(lua);
    const double sites = stored->sample->scales->sites;
    const fh_window ends = {luaL_checknumber(lua, 2) * sites, luaL_checknumber(lua, 3) * sites};
    fh_estimate time;
    fh_status status = {0};
    if (!fh_tunneling_between(stored->sample, ends, &time, &status))
        return fh_raise(lua, &status);
    lua_newtable(lua);
    fh_set_estimate(lua, "time", time);
    fh_set_number(lua, "round_trips", fh_round_trips(stored->sample, ends));
    return 1;
}

/* A row for each bin that was visited. The temperature, for ln_p, is optional. */
static int bins(lua_State *lua)
{
    const fh_stored_run *stored = fh_analysed_run(lua);
    const double temperature = luaL_optnumber(lua, 2, NAN);
    const int count = stored->sample->state->bins.count;
    fh_estimate *estimate = fh_push_memory(lua, (size_t)count * FH_BIN_COLUMNS, sizeof *estimate);
    fh_status status = {0};
    if (!fh_microcanonical(stored->sample, temperature, estimate, &status))
        return fh_raise(lua, &status);
    lua_newtable(lua);
    for (int k = 0, rows = 0; k < count; k++, estimate += FH_BIN_COLUMNS)
        if (!isnan(estimate[FH_BIN_ENERGY].value)) {
            push_estimates(lua, bin_columns, estimate, FH_BIN_COLUMNS);
            fh_set_number(lua, "energy", estimate[FH_BIN_ENERGY].value);
            fh_set_integer(lua, "bin", k + 1);
            lua_rawseti(lua, -2, ++rows);
        }
    return 1;
}

/* Takes a temperature, and `true` if it is one of clusters_at. Returns g(k) for each mode, or the means of
 * the sums of ensemble/byproduct_sums.h, as a list of { value = estimate }. The first also have a `mode`,
 * which is a distance too. */
static int byproducts(lua_State *lua)
{
    const fh_stored_run *stored = fh_analysed_run(lua);
    const bool of_clusters = lua_toboolean(lua, 3);
    const fh_byproduct_request asked = {&stored->run->spec.byproducts, (double[]){luaL_checknumber(lua, 2)},
                                        .count = 1};
    const size_t count = of_clusters ? FH_SUMS_AT_TEMPERATURE : FH_SEPARATIONS;
    fh_estimate estimate[FH_SUMS_AT_TEMPERATURE];
    fh_status status = {0};
    if (!fh_estimate_by(FH_JACKKNIFE, stored->sample, of_clusters ? fh_cluster_means : fh_structure_factor,
                        &asked, count, estimate, &status))
        return fh_raise(lua, &status);
    uint32_t separation[FH_SEPARATIONS];
    const size_t separations =
        (size_t)fh_separations(fh_lattice_layers(&stored->run->spec.model), separation);
    lua_newtable(lua);
    for (size_t n = 0; n < count; n++) {
        push_estimates(lua, FH_NAMES("value"), estimate + n, 1);
        if (n < separations)
            fh_set_integer(lua, "mode", separation[n]);
        lua_rawseti(lua, -2, (lua_Integer)n + 1);
    }
    return 1;
}

void fh_bind_analysis(lua_State *lua)
{
    static const luaL_Reg methods[] = {
        {"view", view}, {"summary", summary},       {"thermo", thermo}, {"tunneling", tunneling},
        {"bins", bins}, {"byproducts", byproducts}, {NULL, NULL}};
    fh_set_texts(lua, "quantities", quantities, FH_QUANTITIES);
    fh_set_texts(lua, "observables", observables, FH_OBSERVABLES);
    fh_set_texts(lua, "bin_columns", bin_columns, FH_BIN_COLUMNS);
    fh_add_methods(lua, FH_RUN_TYPE, methods);
}

/* A stored run, and what it says of itself. Nothing here simulates. */
#include <math.h>
#include <stdlib.h>

#include "analysis/interface.h"
#include "bind/stored.h"
#include "run/merge.h"
#include "run/progress.h"
#include "run/record.h"
#include "run/rounds.h"
#include "store/disk.h"

/* The userdata is only a pointer, so that closing a run frees all of it at once. */
fh_stored_run *fh_check_run(lua_State *lua, int index)
{
    fh_stored_run *stored = *(fh_stored_run **)luaL_checkudata(lua, index, "flathist.run");
    luaL_argcheck(lua, stored && stored->run, index, "the run is closed");
    return stored;
}

static int open_run(lua_State *lua)
{
    const char *path = luaL_checkstring(lua, 1);
    fh_stored_run **owner = fh_push_memory(lua, 1, sizeof(fh_stored_run *));
    luaL_setmetatable(lua, "flathist.run");
    fh_stored_run *stored = *owner = calloc(1, sizeof *stored);
    if (!stored)
        return luaL_error(lua, "out of memory");
    fh_status status = {0};
    stored->sample = &stored->whole;
    stored->run = fh_run_load(path, &status);
    return stored->run ? 1 : fh_raise(lua, &status);
}

static int close_run(lua_State *lua)
{
    fh_stored_run **owner = luaL_checkudata(lua, 1, "flathist.run");
    if (*owner)
        fh_run_free((*owner)->run);
    free(*owner);
    *owner = NULL;
    return 0;
}

/* Writes a copy without the walkers. */
static int export_run(lua_State *lua)
{
    fh_run *run = fh_check_run(lua, 1)->run;
    const char *path = luaL_checkstring(lua, 2);
    char temporary[FH_PATH_ROOM];
    fh_path_beside(path, "flathist-new", temporary);
    fh_status status = {0};
    const bool ok =
        fh_run_write(run, temporary, path, false, &status) && fh_replace_file(temporary, path, &status);
    return ok ? 0 : fh_raise(lua, &status);
}

static int being_written(lua_State *lua)
{
    lua_pushboolean(lua, fh_is_being_written(luaL_checkstring(lua, 1)));
    return 1;
}

static int parameters(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    lua_newtable(lua);
    for (const fh_parameter *parameter = fh_parameters; parameter->name; parameter++) {
        char text[FH_VALUE_ROOM];
        fh_spec_get(&run->spec, parameter, text);
        fh_set_text(lua, parameter->name, *text ? text : NULL);
    }
    return 1;
}

static int facts(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    const fh_learner *learner = &run->learner;
    const int64_t done = fh_run_sweeps_done(run);
    const double sites = learner->scales.sites;
    lua_newtable(lua);
    fh_set_text(lua, "phase", fh_phase_name(run));
    fh_set_integer(lua, "sites", (int64_t)sites);
    fh_set_integer(lua, "sweeps_done", done);
    fh_set_integer(lua, "stored_blocks", run->blocks.filled);
    fh_set_integer(lua, "parts", run->parts.count);
    fh_set_integer(lua, "learning_sweeps_done", (int64_t)learner->sweeps);
    fh_set_integer(lua, "measurement_interval", fh_run_measurement_interval(run));
    fh_set_integer(lua, "walker_bytes", run->origin.walker_bytes);
    fh_set_boolean(lua, "converged", learner->converged);
    fh_set_number(lua, "learning_seconds", run->learning_seconds);
    fh_set_number(lua, "learning_span", run->learning_span > 0 ? run->learning_span : NAN);
    fh_set_number(lua, "production_seconds", run->production_seconds);
    fh_set_number(lua, "ns_per_spin", 1e9 * run->production_seconds / (double)done / sites);
    fh_set_number(lua, "seconds_left",
                  (double)(fh_run_sweeps_left(run) * fh_replicas(&run->spec)) * fh_run_sweep_seconds(run) /
                      (double)FH_MAX(1, run->origin.workers));
    fh_set_number(lua, "ground_energy", learner->scales.ground_energy / sites);
    fh_set_number(lua, "lowest_energy",
                  fmax(learner->ensemble.window.lowest, learner->scales.ground_energy) / sites);
    fh_set_number(lua, "highest_energy",
                  fmin(learner->ensemble.window.highest, fh_highest_energy(&learner->scales)) / sites);
    if (fh_lowest_temperature(&learner->scales) > 0 && fh_sees_all(&learner->ensemble, &learner->scales))
        fh_set_number(lua, "lowest_temperature", fh_lowest_temperature(&learner->scales));
    fh_set_text(lua, "code_version", run->origin.version);
    fh_set_text(lua, "build", run->origin.build);
    fh_set_text(lua, "kernels", run->origin.kernels);
    fh_set_text(lua, "processor", run->origin.processor);
    return 1;
}

/* A row for each bin of the flat range. */
static int weights(lua_State *lua)
{
    const fh_learner *learner = &fh_check_run(lua, 1)->run->learner;
    const fh_ensemble *ensemble = &learner->ensemble;
    lua_newtable(lua);
    for (int k = 0; k < ensemble->flat_bins; k++) {
        lua_newtable(lua);
        fh_set_number(lua, "energy", fh_bin_centre(ensemble, k));
        fh_set_number(lua, "entropy", fh_learned_entropy(ensemble, k));
        fh_set_number(lua, "beta", ensemble->beta[k]);
        fh_set_number(lua, "first_visit", learner->first_visit[k] > 0 ? learner->first_visit[k] : NAN);
        lua_rawseti(lua, -2, k + 1);
    }
    return 1;
}

/* What the learned S(E) alone gives: 2F^s, and C_v at each of a list of temperatures. */
static int learned_averages(lua_State *lua)
{
    const fh_learner *learner = &fh_check_run(lua, 1)->run->learner;
    luaL_checktype(lua, 2, LUA_TTABLE);
    fh_spectrum spectrum;
    fh_peak peak[FH_RESPONSES];
    fh_spectrum_from_weights(&spectrum, &learner->ensemble, learner->first_visit, &learner->scales);
    fh_find_peaks(&spectrum, &learner->scales, peak);
    lua_newtable(lua);
    fh_set_number(
        lua, "interface_free_energy",
        fh_find_interface(&spectrum, &learner->ensemble, &learner->scales, peak[FH_CV].beta).free_energy);
    for (size_t n = 0; n < lua_rawlen(lua, 2); n++) {
        lua_pushnumber(lua, fh_canonical(&spectrum, 1 / fh_number_at(lua, 2, n)).response[FH_CV]);
        lua_rawseti(lua, -2, (lua_Integer)n + 1);
    }
    return 1;
}

/* Two lists, E and m, for one walker. */
static int series(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    const int64_t walkers = fh_replicas(&run->spec), walker = luaL_checkinteger(lua, 2) - 1;
    luaL_argcheck(lua, walker >= 0 && walker < walkers, 2, "no such walker");
    for (int part = 0; part < 2; part++) {
        lua_newtable(lua);
        for (int64_t sweep = 0; sweep < fh_run_series_length(run); sweep++) {
            lua_pushnumber(lua, run->series[2 * (sweep * walkers + walker) + part]);
            lua_rawseti(lua, -2, sweep + 1);
        }
    }
    return 2;
}

/* A row for each of several windows. */
static int windows(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    const fh_ensemble *ensemble = &run->learner.ensemble;
    fh_tally *total = fh_push_memory(lua, 1, sizeof *total);
    fh_blocks_total(&run->blocks, total);
    lua_newtable(lua);
    for (int w = 0; ensemble->windows.count > 1 && w < ensemble->windows.count; w++) {
        const fh_window range = fh_window_of(ensemble, w);
        lua_newtable(lua);
        fh_set_number(lua, "lowest_energy",
                      fmax(range.lowest, run->learner.scales.ground_energy) / run->learner.scales.sites);
        fh_set_number(lua, "highest_energy",
                      fmin(range.highest, fh_bin_centre(ensemble, ensemble->flat_bins)) /
                          run->learner.scales.sites);
        fh_set_number(lua, "round_trips", total->window[FH_WINDOW_TRIPS][w]);
        lua_rawseti(lua, -2, w + 1);
    }
    return 1;
}

/* For each replica the list of its windows, and then the sweeps from one entry to the next. */
static int travels(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    const int64_t replicas = fh_replicas(&run->spec), interval = run->travels.interval;
    lua_newtable(lua);
    for (int64_t r = 0; interval > 0 && r < replicas; r++) {
        lua_newtable(lua);
        for (int64_t row = 0; row < run->produced / interval; row++) {
            lua_pushinteger(lua, run->travels.window[row * replicas + r] + 1);
            lua_rawseti(lua, -2, row + 1);
        }
        lua_rawseti(lua, -2, r + 1);
    }
    lua_pushinteger(lua, interval);
    return 2;
}

/* Takes a list of paths, the output, the blocks to drop, and whether to overwrite. */
static int merge(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TTABLE);
    fh_merge_request request = {NULL, lua_rawlen(lua, 1), luaL_checkstring(lua, 2), luaL_checkinteger(lua, 3),
                                lua_toboolean(lua, 4)};
    const char **path = fh_push_memory(lua, request.inputs, sizeof *path);
    for (size_t n = 0; n < request.inputs; n++) {
        luaL_argcheck(lua, lua_rawgeti(lua, 1, (lua_Integer)n + 1) == LUA_TSTRING, 1, "paths must be text");
        path[n] = lua_tostring(lua, -1);
        lua_pop(lua, 1);
    }
    request.input = path;
    fh_status status = {0};
    return fh_merge(&request, &status) ? 0 : fh_raise(lua, &status);
}

void fh_bind_run(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"open", open_run}, {"being_written", being_written}, {"merge", merge}, {NULL, NULL}};
    static const luaL_Reg methods[] = {{"parameters", parameters},
                                       {"facts", facts},
                                       {"weights", weights},
                                       {"learned_averages", learned_averages},
                                       {"series", series},
                                       {"windows", windows},
                                       {"travels", travels},
                                       {"export", export_run},
                                       {"__gc", close_run},
                                       {"__close", close_run},
                                       {NULL, NULL}};
    luaL_setfuncs(lua, functions, 0);
    luaL_newmetatable(lua, "flathist.run");
    luaL_setfuncs(lua, methods, 0);
    fh_bind_analysis(lua);
    lua_pushvalue(lua, -1);
    lua_setfield(lua, -2, "__index");
    lua_pop(lua, 1);
}

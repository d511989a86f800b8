/* A stored run, and what it says of itself. Nothing here simulates. */
#include "bind/run.h"

#include <stdlib.h>

#include "analysis/interface.h"
#include "files/layout.h"
#include "parallel/ranks.h"

/* The userdata is only a pointer, so that closing a run frees all of it at once. */
fh_stored_run *fh_check_run(lua_State *lua, int index)
{
    fh_stored_run *stored = *(fh_stored_run **)luaL_checkudata(lua, index, FH_RUN_TYPE);
    luaL_argcheck(lua, stored && stored->run, index, "the run is closed");
    return stored;
}

const fh_stored_run *fh_analysed_run(lua_State *lua)
{
    fh_stored_run *stored = fh_check_run(lua, 1);
    fh_status status = {0};
    if (!stored->analysed && fh_run_sample(stored->run, stored->dropped, &stored->whole, &status)) {
        stored->whole.blocks_wanted = stored->blocks;
        stored->analysed = fh_summarise(&stored->whole, &stored->summary, &status);
    }
    if (!stored->analysed)
        fh_raise(lua, &status);
    return stored;
}

fh_stored_run *fh_push_run(lua_State *lua)
{
    fh_stored_run **owner = fh_push_object(lua, FH_RUN_TYPE, sizeof(fh_stored_run *));
    fh_stored_run *stored = *owner = calloc(1, sizeof *stored);
    if (stored)
        stored->sample = &stored->whole;
    else
        luaL_error(lua, "out of memory");
    return stored;
}

static int open_run(lua_State *lua)
{
    const char *path = luaL_checkstring(lua, 1);
    fh_stored_run *stored = fh_push_run(lua);
    fh_status status = {0};
    stored->run = fh_run_load(path, &status);
    return stored->run ? 1 : fh_raise(lua, &status);
}

static int close_run(lua_State *lua)
{
    fh_stored_run **owner = luaL_checkudata(lua, 1, FH_RUN_TYPE);
    if (*owner && (*owner)->admitted)
        fh_ranks_dismiss(fh_team_of(lua), (*owner)->run);
    if (*owner)
        fh_run_free((*owner)->run);
    free(*owner);
    *owner = NULL;
    return 0;
}

void fh_set_parameters(lua_State *lua, const fh_spec *spec)
{
    for (const fh_parameter *parameter = fh_parameters; parameter->name; parameter++) {
        char text[FH_VALUE_ROOM];
        fh_spec_get(spec, parameter, text);
        fh_set_text(lua, parameter->name, *text ? text : NULL);
    }
}

void fh_set_scales(lua_State *lua, const fh_scales *scales)
{
    FH_SET(*scales, sites), FH_SET(*scales, ground_energy), FH_SET(*scales, level_spacing),
        FH_SET(*scales, room_below);
    FH_SET(*scales, hot_energy), FH_SET(*scales, hot_deviation), FH_SET(scales->spin, modes);
    FH_SET(*scales, site_coupling), FH_SET(*scales, strongest_site), FH_SET(*scales, typical_coupling);
    FH_SET(scales->spin, entropy), FH_SET(scales->spin, survey_error), FH_SET(scales->spin, mean_field_beta);
    fh_set_number(lua, "floor_of_window", fh_lowest_energy(scales));
}

static int parameters(lua_State *lua)
{
    lua_newtable(lua);
    fh_set_parameters(lua, &fh_check_run(lua, 1)->run->spec);
    return 1;
}

/* One word for what it is doing, the CPU seconds of production that are left, and those that learning and
 * production have taken. */
static int progress(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    const bool equilibrates =
        run->learner && (run->learner->step == FH_WARM_UP || run->learner->step == FH_PILOT);
    lua_pushstring(lua, equilibrates                  ? "equilibrating"
                        : run->learner                ? "learning"
                        : fh_run_sweeps_left(run) > 0 ? "production"
                                                      : "finished");
    lua_pushnumber(lua,
                   (double)(fh_run_sweeps_left(run) * fh_replicas(&run->spec)) * fh_run_sweep_seconds(run));
    lua_pushnumber(lua, run->learning_seconds);
    lua_pushnumber(lua, run->production_seconds);
    return 4;
}

/* Where the ground state is unknown, the walk may have gone below what annealing found. */
static double lowest_found(lua_State *lua, const fh_run *run)
{
    const fh_bins bins = run->found.ensemble.whole.bins;
    if (run->scales.room_below == 0 || run->blocks.slots == 0)
        return run->scales.ground_energy;
    fh_tally *total = fh_push_memory(lua, 1, sizeof *total);
    fh_blocks_total(&run->blocks, total);
    double lowest = run->scales.ground_energy;
    for (int k = 0; k < bins.count; k++)
        if (total->bin[k][FH_SUM_1] > 0)
            lowest = fmin(lowest, fh_bin_centre(bins, k) + total->bin[k][FH_SUM_X] / total->bin[k][FH_SUM_1]);
    return lowest;
}

static int facts(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    const fh_scales *scales = &run->scales;
    const fh_state *state = &run->found.ensemble.whole;
    const double ground = lowest_found(lua, run);
    double work = 0;
    for (int move = 0; fh_spec_update(&run->spec) == &fh_every_move_update && move < FH_MOVES; move++)
        work += state->share[move];
    lua_newtable(lua);
    fh_set_number(lua, "single_spin_share", work > 0 ? state->share[FH_SINGLE_MOVE] / work : NAN);
    fh_set_number(lua, "local_share",
                  run->spec.learning.update == FH_MIXED
                      ? state->blend.local / (state->blend.local + state->blend.clusters)
                      : NAN);
    fh_set_boolean(lua, "listed_edges", fh_kind_of(&run->spec.model)->lists_edges);
    fh_set_boolean(lua, "ferromagnet", fh_kind_of(&run->spec.model)->is_ferromagnet(&run->spec.model));
    fh_set_number(lua, "ordered_phases", scales->spin.ordered_phases);
    fh_set_boolean(lua, "canonical", fh_is_canonical(state));
    fh_set_number(lua, "term_offset", fh_walks_in_term(scales) ? scales->term.offset : NAN);
    fh_set_number(lua, "term_sign", fh_walks_in_term(scales) ? scales->term.sign : NAN);
    fh_set_boolean(lua, "ground_state_known", scales->room_below == 0);
    fh_set_integer(lua, "sites", (int64_t)scales->sites);
    fh_set_integer(lua, "sweeps_done", fh_run_sweeps_done(run));
    fh_set_integer(lua, "stored_blocks", run->blocks.filled);
    fh_set_integer(lua, "replicas", fh_replicas(&run->spec));
    fh_set_integer(lua, "parts", run->parts.count);
    fh_set_integer(lua, "learning_sweeps_done", (int64_t)run->found.sweeps);
    fh_set_integer(lua, "measurement_interval", FH_MAX(1, run->plan.measurement_interval));
    fh_set_integer(lua, "walker_bytes", run->origin.walker_bytes);
    fh_set_integer(lua, "workers", run->origin.workers);
    fh_set_integer(lua, "weights_digest", fh_weights_digest(run));
    fh_set_boolean(lua, "has_walkers", run->walker);
    fh_set_boolean(lua, "has_weights", run->blocks.slots > 0);
    fh_set_boolean(lua, "converged", run->found.converged);
    fh_set_number(lua, "learning_span", run->learning_span > 0 ? run->learning_span : NAN);
    fh_set_number(lua, "sweep_work", fh_update_work(fh_spec_update(&run->spec), scales));
    fh_set_number(lua, "ground_energy", ground / scales->sites);
    fh_set_number(lua, "lowest_energy", fmax(state->domain.lowest, ground) / scales->sites);
    fh_set_number(lua, "highest_energy",
                  fmin(state->domain.highest, fh_highest_energy(scales)) / scales->sites);
    if (fh_lowest_temperature(scales) > 0 && fh_sees_all(state, scales))
        fh_set_number(lua, "lowest_temperature", fh_lowest_temperature(scales));
    fh_set_text(lua, "code_version", run->origin.version);
    fh_set_text(lua, "build", run->origin.build);
    fh_set_text(lua, "kernels", run->origin.kernels);
    fh_set_text(lua, "processor", run->origin.processor);
    return 1;
}

/* For each run that it was made from, a hash of all that decides its trajectory. */
static int walks(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    lua_newtable(lua);
    for (int64_t n = 0; n < FH_MAX(1, run->parts.count); n++) {
        lua_pushinteger(lua, (lua_Integer)(run->parts.count > 0 ? run->parts.walk[n]
                                                                : fh_spec_hash(&run->spec, FH_ROLE_WALK)));
        lua_rawseti(lua, -2, n + 1);
    }
    return 1;
}

/* A row for each bin of the flat range. */
static int weights(lua_State *lua)
{
    const fh_findings *found = &fh_check_run(lua, 1)->run->found;
    const fh_state *state = &found->ensemble.whole;
    lua_newtable(lua);
    for (int k = 0; k < state->bins.flat; k++) {
        lua_newtable(lua);
        fh_set_number(lua, "energy", fh_bin_centre(state->bins, k));
        fh_set_number(lua, "entropy", fh_learned_entropy(&found->ensemble, k));
        fh_set_number(lua, "beta", state->beta[k]);
        fh_set_number(lua, "first_visit", found->first_visit[k] > 0 ? found->first_visit[k] : NAN);
        lua_rawseti(lua, -2, k + 1);
    }
    return 1;
}

/* What the learned S(E) alone gives: 2F^s, and C_v at each of a list of temperatures. */
static int learned_averages(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    luaL_checktype(lua, 2, LUA_TTABLE);
    fh_spectrum spectrum;
    fh_peak peak[FH_RESPONSES];
    fh_spectrum_from_weights(&spectrum, &run->found.ensemble, run->found.first_visit, &run->scales);
    fh_find_peaks(&spectrum, &run->scales, peak);
    lua_newtable(lua);
    fh_set_number(
        lua, "interface_free_energy",
        fh_find_interface(&spectrum, &run->found.ensemble.whole, &run->scales, peak[FH_CV].beta).free_energy);
    for (size_t n = 0; n < lua_rawlen(lua, 2); n++) {
        lua_pushnumber(lua, fh_canonical(&spectrum, 1 / fh_number_at(lua, 2, n)).response[FH_CV]);
        lua_rawseti(lua, -2, (lua_Integer)n + 1);
    }
    return 1;
}

/* The lists `energy` and `order` of one walker. */
static int series(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    const int64_t walkers = fh_replicas(&run->spec), walker = luaL_checkinteger(lua, 2) - 1;
    luaL_argcheck(lua, walker >= 0 && walker < walkers, 2, "no such walker");
    lua_newtable(lua);
    for (int part = 0; part < 2; part++)
        fh_set_numbers(lua, part ? "order" : "energy", run->series + 2 * walker + part,
                       (size_t)fh_run_series_length(run), 2 * (size_t)walkers);
    return 1;
}

/* A row for each state. Then the travels, with a byte for each replica after every so many sweeps, and that
 * number. */
static int windows(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    const fh_bins bins = run->found.ensemble.whole.bins;
    const int64_t interval = run->travels.interval;
    fh_tally *total = fh_push_memory(lua, 1, sizeof *total);
    fh_blocks_total(&run->blocks, total);
    lua_newtable(lua);
    for (int w = 0; w < run->found.ensemble.states; w++) {
        const fh_window range = fh_domain_of(&run->found.ensemble, w);
        lua_newtable(lua);
        fh_set_number(lua, "lowest_energy",
                      fmax(range.lowest, run->scales.ground_energy) / run->scales.sites);
        fh_set_number(lua, "highest_energy",
                      fmin(range.highest, fh_bin_centre(bins, bins.flat)) / run->scales.sites);
        fh_set_number(lua, "round_trips", total->window[FH_WINDOW_TRIPS][w]);
        fh_set_number(lua, "temperature",
                      fh_is_ladder(&run->found.ensemble) ? 1 / run->found.ensemble.rung[w] : NAN);
        lua_rawseti(lua, -2, w + 1);
    }
    lua_pushlstring(lua, (const char *)run->travels.window,
                    interval > 0 ? (size_t)(run->produced / interval * fh_replicas(&run->spec)) : 0);
    lua_pushinteger(lua, interval);
    return 3;
}

void fh_bind_run(lua_State *lua)
{
    static const luaL_Reg methods[] = {{"parameters", parameters},
                                       {"progress", progress},
                                       {"facts", facts},
                                       {"walks", walks},
                                       {"weights", weights},
                                       {"learned_averages", learned_averages},
                                       {"series", series},
                                       {"windows", windows},
                                       {"__gc", close_run},
                                       {"__close", close_run},
                                       {NULL, NULL}};
    luaL_setfuncs(lua, (const luaL_Reg[]){{"open", open_run}, {NULL, NULL}}, 0);
    fh_add_methods(lua, FH_RUN_TYPE, methods);
}

/* Lone Wang-Landau walks. lua/flathist/studies/lone_walks.lua says what the tables hold. */
#include "run/lone_walk.h"

#include <stdatomic.h>

#include "base/hash.h"
#include "base/threads.h"
#include "bind/run.h"

#define WALK "flathist.walk"

static fh_lone_walk *check_walk(lua_State *lua, int index)
{
    fh_lone_walk *walk = luaL_checkudata(lua, index, WALK);
    luaL_argcheck(lua, walk->model, index, "the walk is closed");
    return walk;
}

static fh_lone_rules read_rules(lua_State *lua, int index, double sites)
{
    fh_lone_rules rules = {.update = fh_boolean_field(lua, index, "single") ? FH_SINGLE : FH_CLUSTER,
                           .each_attempt = fh_boolean_field(lua, index, "each_attempt"),
                           .predictor = fh_boolean_field(lua, index, "predictor")};
    lua_getfield(lua, index, "marks");
    for (size_t pair = 0; pair < FH_PAIRS_OF_MARKS; pair++)
        rules.marks[pair] =
            (fh_window){sites * fh_number_at(lua, -1, 2 * pair), sites * fh_number_at(lua, -1, 2 * pair + 1)};
    lua_pop(lua, 1);
    return rules;
}

/* Takes the run that gives the model and the weights, the rules, and perhaps a smaller run to scale up. */
static int new_walk(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run,
                 *guess = lua_isnoneornil(lua, 3) ? NULL : fh_check_run(lua, 3)->run;
    const fh_scales *scales = &run->scales;
    const fh_lone_rules rules = read_rules(lua, 2, scales->sites);
    const uint64_t seed = (uint64_t)fh_number_field(lua, 2, "seed");
    fh_lone_walk *walk = fh_push_object(lua, WALK, sizeof *walk);
    fh_status status = {0};
    if (!fh_lone_walk_begin(walk, &run->spec.model, &run->found.ensemble.whole, &rules, seed, &status))
        return fh_raise(lua, &status);
    if (guess)
        fh_state_resample(&walk->state, scales, &guess->found.ensemble, scales->sites / guess->scales.sites);
    return 1;
}

static int close_walk(lua_State *lua)
{
    fh_lone_walk_free(luaL_checkudata(lua, 1, WALK));
    return 0;
}

/* Takes S for each bin, and perhaps dS/dE. Without that, the slopes come from a spline. */
static int set_weights(lua_State *lua)
{
    fh_lone_walk *walk = check_walk(lua, 1);
    fh_state *state = &walk->state;
    const bool with_slopes = lua_istable(lua, 3);
    double slope[FH_MAX_BINS];
    for (size_t k = 0; k < (size_t)state->bins.count; k++) {
        state->entropy[k] = fh_number_at(lua, 2, k);
        slope[k] = with_slopes ? fh_number_at(lua, 3, k) : 0;
    }
    if (with_slopes)
        fh_state_set_slopes(state, &walk->model->scales, slope);
    else
        fh_state_differentiate(state, &walk->model->scales);
    return 0;
}

static int progress(lua_State *lua)
{
    const fh_lone_walk *walk = check_walk(lua, 1);
    lua_newtable(lua);
    fh_set_numbers(lua, "entropy", walk->state.entropy, (size_t)walk->state.bins.count, 1);
    fh_set_numbers(lua, "slope", walk->state.slope, (size_t)walk->state.bins.count, 1);
    fh_set_numbers(lua, "first_visit", walk->first_visit, (size_t)walk->state.bins.count, 1);
    fh_set_numbers(lua, "passages", (double[]){(double)walk->passages[0], (double)walk->passages[1]},
                   (size_t)FH_PAIRS_OF_MARKS, 1);
    fh_set_integer(lua, "sweeps", walk->stage_sweeps);
    return 1;
}

/* Makes so many cluster sweeps with fixed weights. Returns the `energy` before each, and its `proposal`. */
static int trace(lua_State *lua)
{
    fh_lone_walk *walk = check_walk(lua, 1);
    const lua_Integer sweeps = luaL_checkinteger(lua, 2);
    luaL_argcheck(lua, sweeps > 0 && sweeps < INT32_MAX, 2, "not a number of sweeps");
    double *energy = fh_push_memory(lua, 2 * (size_t)sweeps, sizeof *energy), *proposal = energy + sweeps;
    for (lua_Integer n = 0; n < sweeps; n++) {
        energy[n] = walk->now.position;
        fh_sampler_sweep(&walk->sampler, &walk->state, &walk->now);
        proposal[n] = walk->now.proposal;
    }
    lua_newtable(lua);
    fh_set_numbers(lua, "energy", energy, (size_t)sweeps, 1);
    fh_set_numbers(lua, "proposal", proposal, (size_t)sweeps, 1);
    return 1;
}

/* Places bonds at some beta so many times, on spins that stay as they are. Returns the energy that the mean
 * numbers of bonds and events imply, and then the one that the walk goes by. */
static int energy_by_events(lua_State *lua)
{
    fh_lone_walk *walk = check_walk(lua, 1);
    const fh_spin *spin = walk->model->spin;
    const double beta = luaL_checknumber(lua, 2);
    const lua_Integer times = luaL_checkinteger(lua, 3);
    void *clusters = spin->new_clusters(walk->model, &walk->arena),
         *flipped = spin->new_aligned(walk->model, &walk->arena);
    luaL_argcheck(lua, spin->energy_by_bonds && clusters && flipped, 1, "its bonds give no energy");
    double sum = 0;
    for (lua_Integer n = 0; n < times; n++) {
        spin->flip_clusters(clusters, walk->now.spin, beta, flipped, &walk->now.random);
        sum += spin->energy_by_bonds(clusters, beta);
    }
    lua_pushnumber(lua, sum / (double)times);
    lua_pushnumber(lua, walk->now.position);
    return 2;
}

/* Takes a run and an energy per spin. Returns the hue of each site in a configuration near that energy, and
 * the energy that it has. */
static int snapshot(lua_State *lua)
{
    const fh_run *run = fh_check_run(lua, 1)->run;
    const double sites = run->scales.sites, energy = luaL_checknumber(lua, 2) * sites;
    fh_lone_walk *walk = fh_push_object(lua, WALK, sizeof *walk);
    fh_status status = {0};
    if (!fh_lone_walk_begin(walk, &run->spec.model, &run->found.ensemble.whole, &(fh_lone_rules){FH_CLUSTER},
                            fh_hash_bytes((uint64_t)run->spec.seed, &energy, sizeof energy), &status) ||
        !fh_lone_walk_settle(walk, energy, &status))
        return fh_raise(lua, &status);
    double *hue = fh_push_memory(lua, walk->model->sites, sizeof *hue);
    for (size_t site = 0; site < walk->model->sites; site++)
        hue[site] = walk->model->spin->hue(walk->model, walk->now.spin, site);
    fh_push_numbers(lua, hue, walk->model->sites, 1);
    lua_pushnumber(lua, walk->now.position / sites);
    fh_lone_walk_free(walk);
    return 2;
}

typedef struct {
    fh_lone_walk **walk;
    size_t count;
    fh_lone_stage stage;
    atomic_size_t next;
} queue;

static void *work_off(void *context)
{
    queue *all = context;
    for (size_t n = all->next++; n < all->count; n = all->next++)
        fh_lone_walk_stage(all->walk[n], &all->stage);
    return NULL;
}

/* Takes a list of different walks, their next stage, and the number of threads. */
static int advance(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TTABLE);
    const size_t count = lua_rawlen(lua, 1), threads = FH_MIN(count, (size_t)luaL_checkinteger(lua, 3));
    const fh_lone_stage stage = {
        fh_number_field(lua, 2, "ln_f"), (int64_t)fh_number_field(lua, 2, "most_sweeps"),
        fh_number_field(lua, 2, "flatness"), fh_boolean_field(lua, 2, "until_ground")};
    queue all = {fh_push_memory(lua, count, sizeof(fh_lone_walk *)), count, stage, 0};
    for (size_t n = 0; n < count; n++) {
        lua_rawgeti(lua, 1, (lua_Integer)n + 1);
        all.walk[n] = check_walk(lua, -1);
        lua_pop(lua, 1);
    }
    fh_on_threads(threads, work_off, &all);
    return 0;
}

void fh_bind_lone_walks(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"lone_walk", new_walk}, {"advance", advance}, {"snapshot", snapshot}, {NULL, NULL}};
    static const luaL_Reg methods[] = {
        {"set_weights", set_weights},           {"progress", progress}, {"trace", trace},
        {"energy_by_events", energy_by_events}, {"__gc", close_walk},   {NULL, NULL}};
    luaL_setfuncs(lua, functions, 0);
    fh_add_methods(lua, WALK, methods);
}

/* The steps of making a run, which lua/flathist/runs puts together. A spec is a table of the parameters'
 * texts, in which `couplings` and `arrays` are objects, and `weights` and `guess` are digests. */
#include <string.h>

#include "base/hash.h"
#include "bind/couplings.h"
#include "bind/run.h"
#include "files/layout.h"
#include "files/merge.h"
#include "parallel/ranks.h"
#include "run/rounds.h"
#include "run/waking.h"

static int parameters(lua_State *lua)
{
    static const char *const types[] = {"whole", "real", "choice", "switch", "window",
                                        "file",  "list", "sides",  "range",  "mixture"};
    static const char *const roles[] = {"model", "weights", "walk", "identity", "length"};
    lua_newtable(lua);
    for (const fh_parameter *parameter = fh_parameters; parameter->name; parameter++) {
        lua_newtable(lua);
        fh_set_text(lua, "name", parameter->name);
        fh_set_text(lua, "type", types[parameter->type]);
        fh_set_text(lua, "help", parameter->help);
        fh_set_text(lua, "placeholder", parameter->placeholder);
        fh_set_text(lua, "default", parameter->preset);
        fh_set_number(lua, "least", parameter->least);
        fh_set_number(lua, "most", parameter->most);
        fh_set_text(lua, "role", roles[parameter->role]);
        for (int n = 0; parameter->choices && parameter->choices[n]; n++) {
            lua_pushstring(lua, parameter->choices[n]);
            lua_rawseti(lua, -2, n + 1);
        }
        lua_rawseti(lua, -2, parameter - fh_parameters + 1);
    }
    return 1;
}

/* Of some consecutive arrays. It is 0 if the first was not given. */
static int64_t digest_of(const fh_arrays *arrays, fh_array_name first, fh_array_name last)
{
    uint64_t digest = 0;
    for (fh_array_name name = first; name <= last; name++) {
        const fh_array array = fh_array_of(arrays, name);
        digest = fh_hash_bytes(fh_hash_number(digest, array.rows), array.value,
                               array.rows * array.columns * sizeof(double));
    }
    return fh_array_of(arrays, first).rows > 0 ? (int64_t)(digest | 1) : 0;
}

fh_spec fh_read_spec(lua_State *lua, int index, bool whole)
{
    fh_status status = {0};
    fh_spec spec = fh_spec_default();
    luaL_checktype(lua, index, LUA_TTABLE);
    for (const fh_parameter *parameter = fh_parameters; parameter->name; parameter++, lua_pop(lua, 1))
        if (lua_getfield(lua, index, parameter->name) == LUA_TSTRING)
            fh_spec_set(&spec, parameter, lua_tostring(lua, -1), &status);
    lua_getfield(lua, index, "couplings");
    const fh_couplings *couplings = fh_to_couplings(lua, -1);
    fh_spec_take_couplings(&spec.model, couplings);
    spec.model.couplings_digest =
        couplings ? (int64_t)(fh_hash_bytes(0, couplings, fh_couplings_bytes(couplings->count)) | 1) : 0;
    lua_getfield(lua, index, "arrays");
    const fh_arrays *arrays = spec.model.arrays = luaL_testudata(lua, -1, FH_ARRAYS_TYPE);
    spec.model.table_digest = digest_of(arrays, FH_PAIR_ENERGIES, FH_ORDER_VECTORS);
    spec.model.cell_digest = digest_of(arrays, FH_CELL_VECTORS, FH_CELL_BONDS);
    spec.model.fields_digest = digest_of(arrays, FH_SITE_FIELDS, FH_SITE_FIELDS);
    if (status.code != FH_OK || (whole && !fh_spec_check(&spec, &status)))
        fh_raise(lua, &status);
    return spec;
}

/* Checks a spec. Returns the hash of its identity, its parameters as a file would have them, the bytes of
 * memory that it needs, and the number of its couplings. */
static int identify(lua_State *lua)
{
    const fh_spec spec = fh_read_spec(lua, 1, true);
    lua_pushinteger(lua, (lua_Integer)fh_spec_hash(&spec, FH_ROLE_IDENTITY));
    lua_newtable(lua);
    fh_set_parameters(lua, &spec);
    lua_pushnumber(lua, fh_memory_needed(&spec));
    lua_pushinteger(lua, spec.model.couplings ? (lua_Integer)spec.model.couplings->count : 0);
    lua_pushnumber(lua, fh_kind_of(&spec.model)->sites(&spec.model));
    return 5;
}

/* Takes a spec, which must outlive the new run. Returns that, and its model's scales. */
static int new_run(lua_State *lua)
{
    const fh_spec spec = fh_read_spec(lua, 1, true);
    fh_stored_run *stored = fh_push_run(lua);
    fh_status status = {0};
    stored->run = fh_run_new(&spec, &status);
    if (!stored->run || !fh_run_build_model(stored->run, &status))
        return fh_raise(lua, &status);
    lua_newtable(lua);
    fh_set_scales(lua, &stored->run->scales);
    return 2;
}

/* Takes the run that the spec names as its weights or its guess, if any. */
static int begin(lua_State *lua)
{
    fh_status status = {0};
    return fh_run_begin(fh_check_run(lua, 1)->run, lua_isnoneornil(lua, 2) ? NULL : fh_check_run(lua, 2)->run,
                        &status)
               ? 0
               : fh_raise(lua, &status);
}

static int ask_for_sweeps(lua_State *lua)
{
    fh_check_run(lua, 1)->run->spec.sweeps = luaL_checkinteger(lua, 2);
    return 0;
}

/* Takes the name of the processor, and the threads of all ranks. */
static int wake(lua_State *lua)
{
    fh_stored_run *stored = fh_check_run(lua, 1);
    fh_origin *origin = &stored->run->origin;
    snprintf(origin->processor, sizeof origin->processor, "%s", luaL_checkstring(lua, 2));
    origin->workers = FH_MIN(luaL_checkinteger(lua, 3), fh_replicas(&stored->run->spec));
    fh_status status = {0};
    stored->admitted = fh_run_wake(stored->run, &status);
    if (!stored->admitted)
        return fh_raise(lua, &status);
    fh_ranks_admit(fh_team_of(lua), stored->run);
    return 0;
}

/* Takes a list of runs that are awake, the threads on each rank, and the longest time for a round of
 * production. */
static int sweep_round(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TTABLE);
    const size_t count = lua_rawlen(lua, 1);
    fh_run **run = fh_push_memory(lua, count, sizeof(fh_run *));
    for (size_t n = 0; n < count; n++, lua_pop(lua, 1)) {
        lua_rawgeti(lua, 1, (lua_Integer)n + 1);
        run[n] = fh_check_run(lua, -1)->run;
    }
    fh_status status = {0};
    return fh_ranks_advance(fh_team_of(lua), run, count, (int)luaL_checkinteger(lua, 2),
                            luaL_checknumber(lua, 3), &status)
               ? 0
               : fh_raise(lua, &status);
}

/* Takes the file to write, the name for messages, and whether to include any walkers that are awake. */
static int write_run(lua_State *lua)
{
    fh_run *run = fh_check_run(lua, 1)->run;
    const bool with_walkers = lua_toboolean(lua, 4) && run->model;
    if (with_walkers) {
        fh_ranks_fetch(fh_team_of(lua), run, true);
        fh_run_collect(run);
    }
    fh_status status = {0};
    return fh_run_write(run, luaL_checkstring(lua, 2), luaL_checkstring(lua, 3), with_walkers, &status)
               ? 0
               : fh_raise(lua, &status);
}

/* Takes the paths, their walks, their common spec, the blocks to drop, the file to write, and its name for
 * messages. */
static int merge(lua_State *lua)
{
    const fh_spec spec = fh_read_spec(lua, 3, false);
    const size_t inputs = (size_t)luaL_len(lua, 1), walks = (size_t)luaL_len(lua, 2);
    const char **path = fh_push_memory(lua, inputs, sizeof *path);
    uint64_t *walk = fh_push_memory(lua, walks, sizeof *walk);
    for (size_t n = 0; n < walks; n++, lua_pop(lua, 2)) {
        lua_rawgeti(lua, 2, (lua_Integer)n + 1);
        walk[n] = (uint64_t)lua_tointeger(lua, -1);
        if (lua_rawgeti(lua, 1, (lua_Integer)n + 1) == LUA_TSTRING && n < inputs)
            path[n] = lua_tostring(lua, -1);
    }
    fh_status status = {0};
    const fh_merge_request request = {path, inputs, luaL_checkinteger(lua, 4), &spec, walk, walks};
    return fh_merge(&request, luaL_checkstring(lua, 5), luaL_checkstring(lua, 6), &status)
               ? 0
               : fh_raise(lua, &status);
}

void fh_bind_jobs(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"parameters", parameters}, {"identify", identify},
                                         {"new_run", new_run},       {"round", sweep_round},
                                         {"merge", merge},           {NULL, NULL}};
    static const luaL_Reg methods[] = {{"begin", begin},
                                       {"ask_for_sweeps", ask_for_sweeps},
                                       {"wake", wake},
                                       {"write", write_run},
                                       {NULL, NULL}};
    luaL_setfuncs(lua, functions, 0);
    fh_add_methods(lua, FH_RUN_TYPE, methods);
}

/* Requests for runs. A request is { path, label, parameters = { name = text, ... } }. */
#include <inttypes.h>
#include <string.h>

#include "bind/bind.h"
#include "run/driver.h"

static int parameters(lua_State *lua)
{
    static const char *const types[] = {"whole",  "real", "choice", "switch",
                                        "window", "file", "list",   "sides"};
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
        fh_set_boolean(lua, "of_model", parameter->role == FH_ROLE_MODEL);
        for (int n = 0; parameter->choices && parameter->choices[n]; n++) {
            lua_pushstring(lua, parameter->choices[n]);
            lua_rawseti(lua, -2, n + 1);
        }
        lua_rawseti(lua, -2, parameter - fh_parameters + 1);
    }
    return 1;
}

/* The string stays alive in the table that holds it. */
static const char *text_field(lua_State *lua, int index, const char *name)
{
    const char *text = lua_getfield(lua, index, name) == LUA_TSTRING ? lua_tostring(lua, -1) : NULL;
    lua_pop(lua, 1);
    return text;
}

/* Reads the request on top of the stack. */
static void read_job(lua_State *lua, fh_job *job)
{
    fh_status status = {0};
    *job = (fh_job){.spec = fh_spec_default(),
                    .path = text_field(lua, -1, "path"),
                    .label = text_field(lua, -1, "label"),
                    .announced = fh_boolean_field(lua, -1, "announced")};
    lua_getfield(lua, -1, "parameters");
    lua_getfield(lua, -1, "couplings");
    job->spec.model.couplings = fh_to_couplings(lua, -1);
    lua_pop(lua, 1);
    job->weights_path = text_field(lua, -1, "weights");
    job->guess_path = text_field(lua, -1, "guess");
    for (const fh_parameter *parameter = fh_parameters; parameter->name; parameter++) {
        const char *text = text_field(lua, -1, parameter->name);
        if (text && parameter->type != FH_DIGEST && !fh_spec_set(&job->spec, parameter, text, &status))
            fh_raise(lua, &status);
    }
    lua_pop(lua, 1);
    if (!fh_job_resolve(job, &status))
        fh_raise(lua, &status);
}

/* Checks a request. Returns the hash of its identity, the bytes that it needs, and the digest of its
 * couplings. */
static int identify(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TTABLE);
    lua_settop(lua, 1);
    fh_job job;
    read_job(lua, &job);
    char hash[17];
    snprintf(hash, sizeof hash, "%016" PRIx64, fh_spec_hash(&job.spec, FH_ROLE_IDENTITY));
    lua_pushstring(lua, hash);
    lua_pushnumber(lua, fh_memory_needed(&job.spec));
    lua_pushinteger(lua, job.spec.model.couplings_digest);
    if (job.spec.model.couplings) /* each request reads its own copy, whose size the collector cannot see */
        lua_gc(lua, LUA_GCSTEP, (int)(fh_couplings_bytes(job.spec.model.couplings->count) / 1024 + 1));
    return 3;
}

static int simulate(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TTABLE);
    luaL_checktype(lua, 2, LUA_TTABLE);
    const fh_driver_options options = {.team = fh_team_of(lua),
                                       .jobs = (int)fh_number_field(lua, 2, "jobs"),
                                       .force = fh_boolean_field(lua, 2, "force"),
                                       .silent = fh_boolean_field(lua, 2, "quiet"),
                                       .time_limit = fh_number_field(lua, 2, "time_limit"),
                                       .checkpoint_interval = fh_number_field(lua, 2, "checkpoint_interval")};
    const size_t count = lua_rawlen(lua, 1);
    fh_job *job = fh_push_memory(lua, count, sizeof *job);
    for (size_t n = 0; n < count; n++) {
        lua_rawgeti(lua, 1, (lua_Integer)n + 1);
        read_job(lua, &job[n]);
        luaL_argcheck(lua, job[n].path && job[n].label, 1, "a request needs a path and a label");
        lua_pop(lua, 1);
    }
    fh_status status = {0};
    return fh_drive_jobs(job, count, &options, &status) ? 0 : fh_raise(lua, &status);
}

void fh_bind_jobs(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"parameters", parameters}, {"identify", identify}, {"simulate", simulate}, {NULL, NULL}};
    luaL_setfuncs(lua, functions, 0);
}

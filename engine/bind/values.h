/* The Lua module flathist.engine. It is internal: scripts use `require "flathist"`.
 *
 * A Lua error jumps over C frames, so whatever must be freed belongs to a userdata that exists first. */
#pragma once

#include <lauxlib.h>
#include <lua.h>

#include "analysis/jackknife.h"
#include "parallel/team.h"

/* Each adds its functions to the module, which is on top of the stack. */
void fh_bind_analysis(lua_State *lua);
void fh_bind_couplings(lua_State *lua);
void fh_bind_evidence(lua_State *lua);
void fh_bind_export(lua_State *lua);
void fh_bind_jobs(lua_State *lua);
void fh_bind_lone_walks(lua_State *lua);
void fh_bind_machine(lua_State *lua);
void fh_bind_models(lua_State *lua);
void fh_bind_numerics(lua_State *lua);
void fh_bind_run(lua_State *lua);

/* The program leaves its team in the registry under this name. A plain interpreter works alone. */
#define FH_TEAM_KEY "flathist.team"
const fh_team *fh_team_of(lua_State *lua);

/* Adds to a type of userdata, which is made if need be. */
void fh_add_methods(lua_State *lua, const char *type, const luaL_Reg *methods);

/* A userdata of that type, zeroed and left on the stack. */
void *fh_push_object(lua_State *lua, const char *type, size_t size);

/* Raises { status = code, message = text }. */
int fh_raise(lua_State *lua, const fh_status *status);

/* Zeroed memory that the collector owns. It is left on the stack. */
void *fh_push_memory(lua_State *lua, size_t count, size_t size);

void fh_push_numbers(lua_State *lua, const double *value, size_t count, size_t stride);

/* These set a field of the table on top of the stack. A number that is NaN, or an estimate that lacks a
 * finite value or error, is left out. */
void fh_set_number(lua_State *lua, const char *name, double value);
void fh_set_integer(lua_State *lua, const char *name, int64_t value);
void fh_set_boolean(lua_State *lua, const char *name, bool value);
void fh_set_text(lua_State *lua, const char *name, const char *text);
#define FH_SET(owner, member) fh_set_number(lua, #member, (double)(owner).member)
void fh_set_numbers(lua_State *lua, const char *name, const double *value, size_t count, size_t stride);
void fh_set_texts(lua_State *lua, const char *name, const char *const *text,
                  size_t most); /* or up to a NULL */
void fh_set_estimate(lua_State *lua, const char *name, fh_estimate estimate);

/* A number from the table at `index`, by name or by position. */
double fh_number_field(lua_State *lua, int index, const char *name);
double fh_number_at(lua_State *lua, int index, size_t position);
bool fh_boolean_field(lua_State *lua, int index, const char *name);

/* Values on their way to and from Lua, for all the bindings. */
#include <math.h>
#include <string.h>

#include "bind/values.h"

int fh_raise(lua_State *lua, const fh_status *status)
{
    lua_newtable(lua);
    fh_set_integer(lua, "status", status->code);
    fh_set_text(lua, "message", status->message);
    luaL_setmetatable(lua, "flathist.failure");
    return lua_error(lua);
}

void *fh_push_memory(lua_State *lua, size_t count, size_t size)
{
    return memset(lua_newuserdatauv(lua, count * size, 0), 0, count * size);
}

void *fh_push_object(lua_State *lua, const char *type, size_t size)
{
    void *object = fh_push_memory(lua, 1, size);
    luaL_setmetatable(lua, type);
    return object;
}

void fh_add_methods(lua_State *lua, const char *type, const luaL_Reg *methods)
{
    luaL_newmetatable(lua, type);
    luaL_setfuncs(lua, methods, 0);
    lua_pushvalue(lua, -1);
    lua_setfield(lua, -2, "__index");
    lua_pop(lua, 1);
}

void fh_set_number(lua_State *lua, const char *name, double value)
{
    if (isnan(value))
        return;
    lua_pushnumber(lua, value);
    lua_setfield(lua, -2, name);
}

void fh_set_integer(lua_State *lua, const char *name, int64_t value)
{
    lua_pushinteger(lua, value);
    lua_setfield(lua, -2, name);
}

void fh_set_boolean(lua_State *lua, const char *name, bool value)
{
    lua_pushboolean(lua, value);
    lua_setfield(lua, -2, name);
}

void fh_set_text(lua_State *lua, const char *name, const char *text)
{
    lua_pushstring(lua, text);
    lua_setfield(lua, -2, name);
}

void fh_push_numbers(lua_State *lua, const double *value, size_t count, size_t stride)
{
    lua_createtable(lua, (int)count, 0);
    for (size_t n = 0; n < count; n++) {
        lua_pushnumber(lua, value[n * stride]);
        lua_rawseti(lua, -2, (lua_Integer)n + 1);
    }
}

void fh_set_numbers(lua_State *lua, const char *name, const double *value, size_t count, size_t stride)
{
    fh_push_numbers(lua, value, count, stride);
    lua_setfield(lua, -2, name);
}

void fh_set_texts(lua_State *lua, const char *name, const char *const *text, size_t most)
{
    lua_newtable(lua);
    for (size_t n = 0; text && n < most && text[n]; n++) {
        lua_pushstring(lua, text[n]);
        lua_rawseti(lua, -2, (lua_Integer)n + 1);
    }
    lua_setfield(lua, -2, name);
}

void fh_set_estimate(lua_State *lua, const char *name, fh_estimate estimate)
{
    if (!isfinite(estimate.value) || !isfinite(estimate.error))
        return;
    lua_newtable(lua);
    fh_set_number(lua, "value", estimate.value);
    fh_set_number(lua, "error", estimate.error);
    luaL_setmetatable(lua, "flathist.estimate");
    lua_setfield(lua, -2, name);
}

static double pop_number(lua_State *lua, const char *what)
{
    if (lua_type(lua, -1) != LUA_TNUMBER)
        luaL_error(lua, "%s must be a number, not a %s", what, luaL_typename(lua, -1));
    const double value = lua_tonumber(lua, -1);
    lua_pop(lua, 1);
    return value;
}

double fh_number_field(lua_State *lua, int index, const char *name)
{
    lua_getfield(lua, index, name);
    return pop_number(lua, name);
}

double fh_number_at(lua_State *lua, int index, size_t position)
{
    lua_geti(lua, index, (lua_Integer)position + 1);
    return pop_number(lua, "each entry");
}

bool fh_boolean_field(lua_State *lua, int index, const char *name)
{
    lua_getfield(lua, index, name);
    const bool value = lua_toboolean(lua, -1);
    lua_pop(lua, 1);
    return value;
}

const fh_team *fh_team_of(lua_State *lua)
{
    static const fh_team alone = {0};
    lua_getfield(lua, LUA_REGISTRYINDEX, FH_TEAM_KEY);
    const fh_team *team = lua_touserdata(lua, -1);
    lua_pop(lua, 1);
    return team ? team : &alone;
}

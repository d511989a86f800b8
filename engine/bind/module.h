/* The entry of the Lua module. */
#pragma once

#include <lua.h>

__attribute__((visibility("default"))) int luaopen_flathist_engine(lua_State *lua);

/* The program: a Lua interpreter with the engine built in, which hands its arguments to flathist.cli. */
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bind/bind.h"
#include "run/ranks.h"
#include "store/disk.h"

/* The Lua sources are found from the program's own place: in an installed tree, or above the build folder. */
static bool find_home(const char *program, char home[FH_PATH_ROOM])
{
    static const char *const places[] = {"../share/flathist", "..", "../.."};
    char *self = realpath(access("/proc/self/exe", F_OK) == 0 ? "/proc/self/exe" : program, NULL);
    bool found = false;
    for (size_t n = 0; self && !found && n < FH_COUNT(places); n++) {
        char marker[FH_PATH_ROOM + 32];
        snprintf(home, FH_PATH_ROOM, "%.*s/%s", (int)(strrchr(self, '/') - self), self, places[n]);
        snprintf(marker, sizeof marker, "%s/lua/flathist/init.lua", home);
        found = access(marker, R_OK) == 0;
    }
    free(self);
    return found;
}

/* Runs protected, with the home folder and argv as its arguments. */
static int start(lua_State *lua)
{
    const char *home = lua_tostring(lua, 1);
    char **argument = lua_touserdata(lua, 2);
    luaL_openlibs(lua);
    luaL_requiref(lua, "flathist.engine", luaopen_flathist_engine, false);
    lua_getglobal(lua, "package");
    lua_getfield(lua, -1, "path");
    lua_pushfstring(lua, "%s/lua/?.lua;%s/lua/?/init.lua;%s", home, home, lua_tostring(lua, -1));
    lua_setfield(lua, -3, "path");

    lua_getglobal(lua, "require");
    lua_pushliteral(lua, "flathist.cli");
    lua_call(lua, 1, 1);
    lua_getfield(lua, -1, "main");
    lua_newtable(lua);
    for (int n = 1; argument[n]; n++) {
        lua_pushstring(lua, argument[n]);
        lua_rawseti(lua, -2, n);
    }
    lua_call(lua, 1, 1);
    return 1;
}

static int interpret(char **argv)
{
    char home[FH_PATH_ROOM];
    if (!find_home(argv[0], home)) {
        fputs("flathist: cannot find lua/flathist near the program; use `make install` to move it\n", stderr);
        return FH_FAILED;
    }
    lua_State *lua = luaL_newstate();
    if (!lua)
        return FH_FAILED;
    lua_pushcfunction(lua, start);
    lua_pushstring(lua, home);
    lua_pushlightuserdata(lua, argv);
    const bool ran = lua_pcall(lua, 2, 1, 0) == LUA_OK;
    const int code = ran ? (int)lua_tointeger(lua, -1) : FH_FAILED;
    if (!ran)
        fprintf(stderr, "flathist: %s\n", lua_tostring(lua, -1));
    lua_close(lua);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return code;
    perror("flathist: cannot write to standard output");
    return FH_FAILED;
}

int main(int argc, char **argv)
{
    const fh_rank_role role = fh_ranks_start();
    if (role == FH_HELPER_DONE)
        return FH_OK;
    if (role == FH_RANKS_UNAVAILABLE) {
        fputs("flathist: built without MPI; install Open MPI or MPICH and run make again\n", stderr);
        return FH_FAILED;
    }
    const int code = argc > 0 ? interpret(argv) : FH_FAILED;
    fh_ranks_stop();
    return code;
}

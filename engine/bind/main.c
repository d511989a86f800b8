/* The program: a Lua interpreter with the engine built in, which runs lua/flathist/main.lua. */
#include <lualib.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/machine.h"
#include "bind/module.h"
#include "bind/values.h"
#include "store/disk.h"

/* The Lua sources are found from the program's own place: in an installed tree, or above the build folder. */
static bool find_home(const char *program, char home[FH_PATH_ROOM])
{
    static const char *const places[] = {"../share/flathist", "..", "../.."};
    char *self = fh_program_path(program);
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

/* Runs protected, with the home folder, argv and the team as its arguments. */
static int start(lua_State *lua)
{
    const char *home = lua_tostring(lua, 1);
    char **argument = lua_touserdata(lua, 2);
    lua_setfield(lua, LUA_REGISTRYINDEX, FH_TEAM_KEY);
    luaL_openlibs(lua);
    luaL_requiref(lua, "flathist.engine", luaopen_flathist_engine, false);
    if (luaL_loadfile(lua, lua_pushfstring(lua, "%s/lua/flathist/main.lua", home)) != LUA_OK)
        return lua_error(lua);
    lua_newtable(lua);
    fh_set_text(lua, "home", home);
    fh_set_text(lua, "path", FH_LUA_PATH);
    fh_set_text(lua, "cpath", FH_LUA_CPATH);
    fh_set_texts(lua, "arguments", (const char *const *)argument + 1, SIZE_MAX);
    lua_call(lua, 1, 1);
    return 1;
}

static int interpret(char **argv, fh_team *team)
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
    lua_pushlightuserdata(lua, team);
    const bool ran = lua_pcall(lua, 3, 1, 0) == LUA_OK;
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
    if (argc < 1)
        return FH_FAILED;
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file size is an error, not death; gnuplot inherits it */
    fh_team team;
    const int code = fh_team_join(&team, argv) ? interpret(argv, &team) : FH_OK;
    fh_team_leave(&team);
    return code;
}

/* The program: a Lua interpreter with the engine built in, which hands its arguments to flathist.cli. */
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

/* Our own modules come first. Last come the places where the build found the others, so that a batch job
 * needs no LUA_PATH. */
static void extend_search_paths(lua_State *lua, const char *home)
{
    lua_getglobal(lua, "package");
    const int package = lua_gettop(lua);
    lua_getfield(lua, package, "path");
    lua_pushfstring(lua, "%s/lua/?.lua;%s/lua/?/init.lua;%s%s", home, home, lua_tostring(lua, -1),
                    FH_LUA_PATH);
    lua_setfield(lua, package, "path");
    lua_getfield(lua, package, "cpath");
    lua_pushfstring(lua, "%s%s", lua_tostring(lua, -1), FH_LUA_CPATH);
    lua_setfield(lua, package, "cpath");
}

/* Stands in for os.exit, which would leave the helpers waiting. Its upvalues are that, and the team. */
static int leave_and_exit(lua_State *lua)
{
    fflush(stdout);
    fh_team_leave(lua_touserdata(lua, lua_upvalueindex(2)));
    return lua_tocfunction(lua, lua_upvalueindex(1))(lua);
}

static void install_team(lua_State *lua, fh_team *team)
{
    lua_pushlightuserdata(lua, team);
    lua_setfield(lua, LUA_REGISTRYINDEX, FH_TEAM_KEY);
    lua_getglobal(lua, "os");
    lua_getfield(lua, -1, "exit");
    lua_pushlightuserdata(lua, team);
    lua_pushcclosure(lua, leave_and_exit, 2);
    lua_setfield(lua, -2, "exit");
}

/* Runs protected, with the home folder, argv and the team as its arguments. */
static int start(lua_State *lua)
{
    char **argument = lua_touserdata(lua, 2);
    luaL_openlibs(lua);
    luaL_requiref(lua, "flathist.engine", luaopen_flathist_engine, false);
    extend_search_paths(lua, lua_tostring(lua, 1));
    install_team(lua, lua_touserdata(lua, 3));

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

/* The processor, the clock, signals and locks. */
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/machine.h"
#include "bind/values.h"
#include "parallel/signals.h"
#include "store/disk.h"

static int machine(lua_State *lua)
{
    const fh_team *team = fh_team_of(lua);
    fh_status status = {0};
    fh_isa isa;
    if (!fh_isa_choose(&isa, &status))
        return fh_raise(lua, &status);
    lua_newtable(lua);
    fh_set_text(lua, "kernels", fh_isa_name(isa));
    fh_set_text(lua, "compiler", FH_COMPILER);
    fh_set_integer(lua, "cores", fh_allowed_cores());
    fh_set_number(lua, "memory", fh_memory_bytes());
    fh_set_number(lua, "open_files", fh_open_file_limit());
#ifdef FH_WITH_MPI
    fh_set_boolean(lua, "mpi", true);
#endif
    fh_set_number(lua, "helpers", team->rank ? (double)team->helpers : NAN);
    fh_set_boolean(lua, "bound_to_one_core", team->bound_to_one_core);
    fh_set_text(lua, "obstacle", team->obstacle.code != FH_OK ? team->obstacle.message : NULL);
    return 1;
}

static int wall_seconds(lua_State *lua)
{
    lua_pushnumber(lua, fh_wall_seconds());
    return 1;
}

/* That of standard error, or nil if it is no terminal. */
static int terminal_width(lua_State *lua)
{
    struct winsize size;
    lua_pushinteger(lua, ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80);
    return isatty(STDERR_FILENO);
}

static int hold_signals(lua_State *lua)
{
    fh_hold_stop_signals(lua_toboolean(lua, 1));
    return 0;
}

static int stop_signal(lua_State *lua)
{
    lua_pushstring(lua, fh_stop_signal_pending());
    return 1;
}

/* Sends the program's helpers home. */
static int leave(lua_State *lua)
{
    lua_getfield(lua, LUA_REGISTRYINDEX, FH_TEAM_KEY);
    fh_team_leave(lua_touserdata(lua, -1));
    return 0;
}

/* Takes a path. The lock is held until it is closed. */
static int lock(lua_State *lua)
{
    fh_status status = {0};
    const char *path = luaL_checkstring(lua, 1);
    return fh_lock_take(fh_push_object(lua, "flathist.lock", sizeof(fh_lock)), path, &status)
               ? 1
               : fh_raise(lua, &status);
}

static int unlock(lua_State *lua)
{
    fh_lock_release(luaL_checkudata(lua, 1, "flathist.lock"));
    return 0;
}

static int being_written(lua_State *lua)
{
    lua_pushboolean(lua, fh_is_being_written(luaL_checkstring(lua, 1)));
    return 1;
}

static int replace(lua_State *lua)
{
    fh_status status = {0};
    return fh_replace_file(luaL_checkstring(lua, 1), luaL_checkstring(lua, 2), &status)
               ? 0
               : fh_raise(lua, &status);
}

void fh_bind_machine(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"machine", machine},
                                         {"clock", wall_seconds},
                                         {"terminal_width", terminal_width},
                                         {"hold_signals", hold_signals},
                                         {"stop_signal", stop_signal},
                                         {"leave", leave},
                                         {"lock", lock},
                                         {"being_written", being_written},
                                         {"replace", replace},
                                         {NULL, NULL}};
    luaL_setfuncs(lua, functions, 0);
    fh_add_methods(lua, "flathist.lock",
                   (const luaL_Reg[]){{"__gc", unlock}, {"__close", unlock}, {NULL, NULL}});
}

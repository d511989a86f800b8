/* The module itself, which gathers the bindings. */
#include "base/build.h"
#include "bind/bind.h"
#include "run/record.h"

static int machine(lua_State *lua)
{
    fh_status status = {0};
    fh_isa isa;
    char processor[96];
    if (!fh_isa_choose(&isa, &status))
        return fh_raise(lua, &status);
    fh_processor_name(processor, sizeof processor);
    lua_newtable(lua);
    fh_set_text(lua, "processor", processor);
    fh_set_text(lua, "kernels", fh_isa_name(isa));
    fh_set_text(lua, "compiler", FH_COMPILER);
    fh_set_integer(lua, "cores", fh_core_count());
    fh_set_boolean(lua, "mpi", fh_built_with_mpi());
    fh_set_boolean(lua, "bound_to_one_core", fh_team_of(lua)->bound_to_one_core);
    return 1;
}

static int wall_seconds(lua_State *lua)
{
    lua_pushnumber(lua, fh_wall_seconds());
    return 1;
}

int luaopen_flathist_engine(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"machine", machine}, {"clock", wall_seconds}, {NULL, NULL}};
    luaL_newlib(lua, functions);
    fh_set_text(lua, "version", FH_VERSION);
    fh_set_text(lua, "build", fh_build);
    fh_set_integer(lua, "format_version", FH_FORMAT_VERSION);
    /* Lua fills these two in. */
    luaL_newmetatable(lua, "flathist.estimate");
    lua_setfield(lua, -2, "Estimate");
    luaL_newmetatable(lua, "flathist.failure");
    lua_setfield(lua, -2, "Failure");
    fh_bind_jobs(lua);
    fh_bind_run(lua);
    fh_bind_numerics(lua);
    fh_bind_couplings(lua);
    fh_bind_lone_walks(lua);
    return 1;
}

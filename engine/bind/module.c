/* The module itself, which gathers the bindings. */
#include "bind/module.h"

#include "base/build.h"
#include "bind/values.h"
#include "files/layout.h"

int luaopen_flathist_engine(lua_State *lua)
{
    lua_newtable(lua);
    fh_set_text(lua, "version", FH_VERSION);
    fh_set_text(lua, "build", fh_build);
    fh_set_integer(lua, "format_version", FH_FORMAT_VERSION);
    /* Lua fills these two in. */
    luaL_newmetatable(lua, "flathist.estimate");
    lua_setfield(lua, -2, "Estimate");
    luaL_newmetatable(lua, "flathist.failure");
    lua_setfield(lua, -2, "Failure");
    fh_bind_machine(lua);
    fh_bind_jobs(lua);
    fh_bind_analysis(lua);
    fh_bind_run(lua);
    fh_bind_evidence(lua);
    fh_bind_export(lua);
    fh_bind_models(lua);
    fh_bind_numerics(lua);
    fh_bind_couplings(lua);
    fh_bind_lone_walks(lua);
    return 1;
}

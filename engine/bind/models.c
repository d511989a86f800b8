/* What a model is made of: the user's arrays on their way in, and its bonds, fields and cell on their way
 * out. */
#include "bind/couplings.h"
#include "bind/run.h"
#include "model/lattice.h"
#include "model/lattice_graph.h"
#include "model/sites.h"

/* Takes a list of numbers for each array, in the order of model/arrays.h, with the field `columns`. */
static int new_arrays(lua_State *lua)
{
    fh_arrays shapes = {0};
    for (int n = 0; n < FH_ARRAYS; n++) {
        luaL_checktype(lua, n + 1, LUA_TTABLE);
        const int64_t count = (int64_t)lua_rawlen(lua, n + 1);
        shapes.columns[n] = count > 0 ? (int64_t)fh_number_field(lua, n + 1, "columns") : 0;
        shapes.rows[n] = shapes.columns[n] > 0 ? count / shapes.columns[n] : 0;
    }
    fh_arrays *arrays = fh_push_object(lua, FH_ARRAYS_TYPE, fh_arrays_bytes(&shapes));
    *arrays = shapes;
    double *value = arrays->value;
    for (int n = 0; n < FH_ARRAYS; n++)
        for (size_t k = 0; k < (size_t)(shapes.rows[n] * shapes.columns[n]); k++)
            *value++ = fh_number_at(lua, n + 1, k) + 0.0;
    return 1;
}

/* Takes a spec of nearest neighbours. Returns the list of { i, j, J }, with sites from 1, before the factor
 * j. */
static int bonds(lua_State *lua)
{
    const fh_spec spec = fh_read_spec(lua, 1, true);
    fh_status status = {0};
    fh_couplings *listed = fh_push_memory(lua, 1, fh_couplings_bytes((uint64_t)fh_most_bonds(&spec.model)));
    return fh_list_bonds(&spec.model, listed, &status) ? fh_push_edges(lua, listed) : fh_raise(lua, &status);
}

/* Takes a spec. Returns what each site has besides the uniform field. */
static int site_fields(lua_State *lua)
{
    const fh_spec spec = fh_read_spec(lua, 1, true);
    const size_t sites = (size_t)fh_kind_of(&spec.model)->sites(&spec.model);
    double *field = fh_push_memory(lua, sites, sizeof *field);
    fh_list_site_fields(&spec.model, sites, field);
    fh_push_numbers(lua, field, sites, 1);
    return 1;
}

/* Takes a spec. True if no coupling is negative. */
static int is_ferromagnet(lua_State *lua)
{
    const fh_spec spec = fh_read_spec(lua, 1, true);
    lua_pushboolean(lua, fh_kind_of(&spec.model)->is_ferromagnet(&spec.model));
    return 1;
}

static void push_rows(lua_State *lua, const char *name, const double *value, int rows, int columns)
{
    lua_newtable(lua);
    for (int n = 0; n < rows; n++, value += columns) {
        fh_push_numbers(lua, value, (size_t)columns, 1);
        lua_rawseti(lua, -2, n + 1);
    }
    lua_setfield(lua, -2, name);
}

static int push_cell(lua_State *lua, fh_geometry cell)
{
    lua_newtable(lua);
    push_rows(lua, "vectors", cell.vector, cell.dimension, cell.dimension);
    push_rows(lua, "sites", cell.place, cell.sites, cell.dimension);
    return 1;
}

static int cell_of_run(lua_State *lua)
{
    return push_cell(lua, fh_geometry_of(&fh_check_run(lua, 1)->run->spec.model));
}

void fh_bind_models(lua_State *lua)
{
    static const char *const lattices[] = {FH_EACH_LATTICE(FH_NAME_OF)};
    static const luaL_Reg functions[] = {{"arrays", new_arrays},
                                         {"bonds", bonds},
                                         {"site_fields", site_fields},
                                         {"is_ferromagnet", is_ferromagnet},
                                         {NULL, NULL}};
    luaL_setfuncs(lua, functions, 0);
    lua_newtable(lua);
    for (int lattice = 0; lattice < FH_OWN_CELL; lattice++) {
        push_cell(lua, fh_geometry_of(&(fh_model_spec){.lattice = lattice}));
        lua_setfield(lua, -2, lattices[lattice]);
    }
    lua_setfield(lua, -2, "cells");
    fh_add_methods(lua, FH_ARRAYS_TYPE, (const luaL_Reg[]){{NULL, NULL}});
    fh_add_methods(lua, FH_RUN_TYPE, (const luaL_Reg[]){{"cell", cell_of_run}, {NULL, NULL}});
}

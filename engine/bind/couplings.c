#include "bind/couplings.h"

#include <stdlib.h>

#include "import/formats.h"
#include "import/import.h"

typedef struct {
    fh_rows rows;
    fh_couplings *couplings;
} holder;

static int release(lua_State *lua)
{
    holder *held = luaL_checkudata(lua, 1, "flathist.couplings");
    fh_rows_free(&held->rows);
    free(held->couplings);
    held->couplings = NULL;
    return 0;
}

const fh_couplings *fh_to_couplings(lua_State *lua, int index)
{
    const holder *held = luaL_testudata(lua, index, "flathist.couplings");
    return held ? held->couplings : NULL;
}

static bool add_entries(lua_State *lua, fh_rows *rows, fh_status *status)
{
    for (size_t n = 1; n <= lua_rawlen(lua, 1); n++) {
        const int top = lua_gettop(lua);
        const size_t length = lua_rawgeti(lua, 1, (lua_Integer)n) == LUA_TTABLE ? lua_rawlen(lua, -1) : 0;
        double value[3] = {0, 0, 1};
        bool numbers = length == 2 || length == 3;
        for (size_t c = 0; numbers && c < length; c++) {
            numbers = lua_rawgeti(lua, top + 1, (lua_Integer)c + 1) == LUA_TNUMBER;
            value[c] = lua_tonumber(lua, -1);
        }
        lua_settop(lua, top);
        if (!numbers)
            return FH_FAIL(status, FH_BAD_INPUT, "couplings, entry %zu: expected the numbers { i, j, J }", n);
        if (!fh_rows_add(rows, value[0], value[1], value[2], n, status))
            return false;
    }
    return true;
}

static void push_facts(lua_State *lua, const holder *held, const fh_reading *reading)
{
    lua_newtable(lua);
    fh_set_integer(lua, "sites", (int64_t)held->couplings->sites);
    fh_set_integer(lua, "edges", (int64_t)held->couplings->count);
    fh_set_number(lua, "total_coupling", fh_couplings_total(held->couplings));
    fh_set_integer(lua, "isolated", (int64_t)held->rows.found.isolated);
    fh_set_integer(lua, "pieces", (int64_t)fh_couplings_pieces(held->couplings));
    fh_set_integer(lua, "unlisted", (int64_t)held->rows.found.unlisted);
    fh_set_integer(lua, "repeats", (int64_t)held->rows.found.repeats);
    fh_set_text(lua, "format", reading->format);
    fh_set_text(lua, "columns", reading->columns);
    const char *doubt[FH_MOST_DOUBTS];
    for (int n = 0; n < reading->doubts; n++)
        doubt[n] = reading->doubt[n];
    fh_set_texts(lua, "doubts", doubt, (size_t)reading->doubts);
}

/* Takes the name of a file or a list of { i, j, J }, the file's format or nil, and whether to drop isolated
 * sites and loops. Returns the object, and a table of what was read. */
static int read_couplings(lua_State *lua)
{
    const char *path = lua_istable(lua, 1) ? NULL : luaL_checkstring(lua, 1);
    const char *format = luaL_optstring(lua, 2, NULL);
    const bool drop_isolated = lua_toboolean(lua, 3), drop_loops = lua_toboolean(lua, 4);
    holder *held = fh_push_object(lua, "flathist.couplings", sizeof *held);
    held->rows = (fh_rows){.source = path ? path : "couplings",
                           .unit = path ? "line" : "entry",
                           .drop_isolated = drop_isolated,
                           .drop_loops = drop_loops};
    fh_status status = {0};
    fh_reading reading = {.format = "list"};
    if (path)
        held->couplings = fh_import(&held->rows, format, &reading, &status);
    else if (add_entries(lua, &held->rows, &status))
        held->couplings = fh_rows_finish(&held->rows, &status);
    fh_rows_free(&held->rows);
    if (!held->couplings)
        return fh_raise(lua, &status);
    push_facts(lua, held, &reading);
    return 2;
}

int fh_push_edges(lua_State *lua, const fh_couplings *couplings)
{
    lua_newtable(lua);
    for (size_t e = 0; e < couplings->count; e++) {
        const fh_edge edge = couplings->edge[e];
        fh_push_numbers(lua, (double[]){edge.i + 1, edge.j + 1, edge.strength}, 3, 1);
        lua_rawseti(lua, -2, (lua_Integer)e + 1);
    }
    return 1;
}

static int list_edges(lua_State *lua)
{
    const fh_couplings *couplings = fh_to_couplings(lua, 1);
    luaL_argcheck(lua, couplings, 1, "not couplings");
    return fh_push_edges(lua, couplings);
}

void fh_bind_couplings(lua_State *lua)
{
    static const luaL_Reg functions[] = {{"couplings", read_couplings}, {"edges", list_edges}, {NULL, NULL}};
    const char *format[FH_FORMATS];
    for (size_t n = 0; n < FH_FORMATS; n++)
        format[n] = fh_formats[n]->name;
    fh_set_texts(lua, "coupling_formats", format, FH_FORMATS);
    luaL_setfuncs(lua, functions, 0);
    fh_add_methods(lua, "flathist.couplings", (const luaL_Reg[]){{"__gc", release}, {NULL, NULL}});
}

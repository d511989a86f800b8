/* Writes what lua/flathist/output/export.lua has gathered. */
#include "bind/values.h"
#include "store/labelled.h"

/* From the table on top of the stack, which keeps all that the result points to. */
static fh_labelled_array read_array(lua_State *lua)
{
    fh_labelled_array array = {.length = lua_rawlen(lua, -1)};
    const int table = lua_gettop(lua);
    array.value = fh_push_memory(lua, array.length, sizeof *array.value);
    lua_setfield(lua, table, "memory");
    for (size_t n = 0; n < array.length; n++)
        array.value[n] = fh_number_at(lua, table, n);
    lua_getfield(lua, table, "name");
    lua_getfield(lua, table, "meaning");
    lua_getfield(lua, table, "along");
    array.name = luaL_checkstring(lua, table + 1);
    array.meaning = luaL_checkstring(lua, table + 2);
    array.axes = FH_MIN(lua_rawlen(lua, -1), FH_MOST_AXES);
    for (size_t n = 0; n < array.axes; n++)
        array.along[n] = (size_t)fh_number_at(lua, table + 3, n) - 1;
    lua_settop(lua, table);
    return array;
}

/* From the pair of a name and a value on top of the stack. It raises no error. */
static void write_attribute(lua_State *lua, fh_file *file)
{
    lua_rawgeti(lua, -1, 1);
    const char *name = lua_tostring(lua, -1);
    if (lua_rawgeti(lua, -2, 2) == LUA_TSTRING)
        fh_file_write_text(file, name, lua_tostring(lua, -1));
    else if (lua_isinteger(lua, -1))
        fh_file_number(file, name, FH_INT64, &(int64_t){lua_tointeger(lua, -1)});
    else
        fh_file_real(file, name, &(double){lua_tonumber(lua, -1)});
    lua_pop(lua, 2);
}

/* Takes the file to write, its name for messages, a list of arrays, and one of { name, value }. An array is a
 * list of numbers with a `name`, a `meaning`, and the places in the list of those that it runs `along`. */
static int export(lua_State *lua)
{
    const char *temporary = luaL_checkstring(lua, 1), *path = luaL_checkstring(lua, 2);
    const size_t count = lua_rawlen(lua, 3);
    fh_labelled_array *array = fh_push_memory(lua, count, sizeof *array);
    for (size_t n = 0; n < count; n++, lua_pop(lua, 1)) {
        lua_rawgeti(lua, 3, (lua_Integer)n + 1);
        array[n] = read_array(lua);
    }
    fh_status status = {0};
    fh_file *file = fh_file_create(temporary, path, &status);
    if (file)
        fh_file_labelled_arrays(file, array, count);
    for (size_t n = 0; file && n < lua_rawlen(lua, 4); n++, lua_pop(lua, 1)) {
        lua_rawgeti(lua, 4, (lua_Integer)n + 1);
        write_attribute(lua, file);
    }
    return fh_file_close(file) ? 0 : fh_raise(lua, &status);
}

void fh_bind_export(lua_State *lua)
{
    luaL_setfuncs(lua, (const luaL_Reg[]){{"export", export}, {NULL, NULL}}, 0);
}

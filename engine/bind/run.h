/* A stored run as Lua holds it. */
#pragma once

#include "analysis/summary.h"
#include "bind/values.h"
#include "run/run.h"

typedef struct {
    fh_run *run;
    int64_t blocks, dropped; /* for the errors, or 0 to have them chosen; and the first ones of each walker */
    bool analysed, admitted; /* the second to the team, while it is at work */
    fh_sample whole;
    fh_summary summary;
    const fh_sample *sample; /* that estimates come from: the whole, or one resample of it */
    fh_sample resample;
} fh_stored_run;

#define FH_RUN_TYPE "flathist.run"
fh_stored_run *fh_check_run(lua_State *lua, int index);

/* The first argument, with its summary made. */
const fh_stored_run *fh_analysed_run(lua_State *lua);

/* One that has no run yet. It is left on the stack. */
fh_stored_run *fh_push_run(lua_State *lua);

/* Sets a field for each parameter that is set, with its text. */
void fh_set_parameters(lua_State *lua, const fh_spec *spec);

/* And one for each of these. */
void fh_set_scales(lua_State *lua, const fh_scales *scales);

#define FH_ARRAYS_TYPE "flathist.arrays"

/* From a table as bind/jobs.c describes it. It raises an error for a bad value, and if `whole` for a spec
 * that the engine cannot serve. */
fh_spec fh_read_spec(lua_State *lua, int index, bool whole);

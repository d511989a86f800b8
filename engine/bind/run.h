/* A stored run as Lua holds it. */
#pragma once

#include "bind/values.h"
#include "run/review.h"

typedef struct {
    fh_run *run;
    fh_reblocking reblocking;
    bool analysed, admitted; /* the second to the team, while it is at work */
    fh_sample whole;
    fh_summary summary;
    fh_warnings general;
    const fh_sample *sample; /* that estimates come from: the whole, or one resample of it */
    fh_sample resample;
} fh_stored_run;

#define FH_RUN_TYPE "flathist.run"
fh_stored_run *fh_check_run(lua_State *lua, int index);

/* One that has no run yet. It is left on the stack. */
fh_stored_run *fh_push_run(lua_State *lua);

/* Sets a field for each parameter that is set, with its text. */
void fh_set_parameters(lua_State *lua, const fh_spec *spec);

/* A stored run as Lua holds it. */
#pragma once

#include "bind/bind.h"
#include "run/review.h"

typedef struct {
    fh_run *run;
    fh_reblocking reblocking;
    bool analysed;
    fh_sample whole;
    fh_summary summary;
    fh_warnings general;
    const fh_sample *sample; /* that estimates come from: the whole, or one resample of it */
    fh_sample resample;
} fh_stored_run;

fh_stored_run *fh_check_run(lua_State *lua, int index);

/* Adds the methods that analyse a run to the table on top of the stack. */
void fh_bind_analysis(lua_State *lua);

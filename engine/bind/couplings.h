/* Couplings that a user brings, as an object that requests can hold. */
#pragma once

#include "bind/values.h"
#include "model/couplings.h"

/* NULL if the value is anything else. They live as long as it does. */
const fh_couplings *fh_to_couplings(lua_State *lua, int index);

/* The list of { i, j, J }, with sites from 1. Returns 1. */
int fh_push_edges(lua_State *lua, const fh_couplings *couplings);

/* The sum that a field or an anisotropy multiplies, as the axis of a walk at a fixed temperature. */
#pragma once

#include "update/axis.h"

extern const fh_axis fh_term_axis;

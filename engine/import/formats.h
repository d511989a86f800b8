/* The table of formats. */
#pragma once

#include "text/reader.h"

enum { FH_FORMATS = 15 };

extern const fh_format *const fh_formats[FH_FORMATS];

/* The one that the file is marked with, or else all that are possible. Returns their number. */
size_t fh_formats_that_fit(fh_reader *reader, const fh_format *candidate[FH_FORMATS]);

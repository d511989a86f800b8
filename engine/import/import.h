/* Couplings from a file. docs/models.md describes the formats. */
#pragma once

#include "text/reader.h"

/* Without the name of a `format`, the content must fit only one. `rows` brings the path as its `source`, and
 * `drop_isolated`, and takes back what was `found`. The caller frees the result. */
fh_couplings *fh_import(fh_rows *rows, const char *format, fh_reading *reading, fh_status *status);

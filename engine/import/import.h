/* Couplings from a file. docs/models.md describes the formats. */
#pragma once

#include "model/couplings.h"

enum { FH_MOST_DOUBTS = 4 };

/* What the user is to be told of a file. */
typedef struct {
    const char *format;
    char columns[256]; /* the names of those that were used, if a header chose them */
    int doubts;
    char doubt[FH_MOST_DOUBTS][320]; /* each names another reading, and how to get it */
} fh_reading;

/* Without the name of a `format`, the content must fit only one. `rows` brings the path as its `source`, and
 * `drop_isolated`, and takes back what was `found`. The caller frees the result. */
fh_couplings *fh_import(fh_rows *rows, const char *format, fh_reading *reading, fh_status *status);

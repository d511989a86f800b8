/* Lines of a text file as people save them: UTF-8, UTF-16 or a code page, with any line ending. They come
 * out in ASCII: other spaces become a space, minus signs a hyphen, and anything else a question mark. */
#pragma once

#include <stdio.h>

#include "base/status.h"

enum { FH_LINE_ROOM = 1024 };

typedef struct {
    FILE *file;
    enum { FH_BYTES, FH_UTF16_LITTLE, FH_UTF16_BIG } encoding;
    unsigned char ahead[4]; /* bytes that were read to tell the encoding */
    size_t ahead_count, ahead_used;
    bool after_return;
    size_t number; /* of the last line, from 1 */
    bool cut;      /* it was longer than its room */
    char text[FH_LINE_ROOM];
} fh_lines;

bool fh_lines_open(fh_lines *lines, const char *path, fh_status *status);

/* False at the end. */
bool fh_lines_next(fh_lines *lines);

/* False if reading failed. */
bool fh_lines_close(fh_lines *lines, const char *path, fh_status *status);

/* Lines of a text file as people save them: UTF-8, UTF-16, UTF-32 or a code page, with any line ending. They
 * come out in UTF-8. Other spaces become a space, minus signs a hyphen, and control codes a question mark. */
#pragma once

#include "text/bytes.h"

enum { FH_LONGEST_LINE = 1 << 26 };

typedef struct {
    fh_byte_stream bytes;
    size_t unit; /* bytes in a unit of the encoding */
    bool big_endian, after_return;
    size_t number; /* of the last line, from 1 */
    size_t room;
    char *text;
} fh_lines;

/* Close it even if this fails. Later failures go to `status` too. */
bool fh_lines_open(fh_lines *lines, const char *path, fh_status *status);
void fh_lines_close(fh_lines *lines);

/* False at the end, and after a failure. */
bool fh_lines_next(fh_lines *lines);

void fh_lines_rewind(fh_lines *lines);

/* The bytes of `text` to quote in a message: at most 60, and no part of a character. For "%.*s". */
int fh_quoted_length(const char *text);

/* The bytes of a file, which may be compressed with gzip, or be a pipe. Failures go to `status`, and end the
 * bytes. */
#pragma once

#include <stdio.h>
#include <zlib.h>

#include "base/status.h"

typedef struct {
    const char *path;
    fh_status *status;
    gzFile file;
    FILE *copy; /* of what a pipe has given, so that it can be read again */
    size_t used, filled;
    unsigned char block[1 << 14];
} fh_byte_stream;

/* Close it even if this fails. */
bool fh_bytes_open(fh_byte_stream *bytes, const char *path, fh_status *status);
void fh_bytes_close(fh_byte_stream *bytes);

/* A pipe must have been read to its end. */
void fh_bytes_rewind(fh_byte_stream *bytes);

/* Moves the unused bytes to the front of the block, and reads more behind them. */
void fh_bytes_refill(fh_byte_stream *bytes);

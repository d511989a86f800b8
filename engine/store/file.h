/* HDF5 files, with checksums on all data and metadata.
 *
 * The same call writes a value to a file that was created and reads it from one that was opened, so one
 * function can describe a layout for both. Names are paths such as "weights/entropy". After a failure the
 * calls do nothing, and fh_file_close reports it. Use from one thread only. */
#pragma once

#include <stdint.h>

#include "store/disk.h"

typedef struct fh_file fh_file;
typedef enum { FH_DOUBLE, FH_FLOAT, FH_INT64, FH_UINT64, FH_UINT32, FH_BYTE } fh_type;

/* Unused dimensions are 0. */
typedef struct {
    size_t length[3];
} fh_shape;

/* Writes `temporary`, which is removed on failure. Messages name `path`. */
fh_file *fh_file_create(const char *temporary, const char *path, fh_status *status);
fh_file *fh_file_open(const char *path, fh_status *status);
bool fh_file_close(fh_file *file);

bool fh_file_reading(const fh_file *file);
bool fh_file_ok(const fh_file *file);

/* Fails the file as damaged unless the condition holds. Returns fh_file_ok. */
bool fh_file_require(fh_file *file, bool condition, const char *name);

bool fh_file_has_attribute(fh_file *file, const char *name);
bool fh_file_has_group(fh_file *file, const char *name);

/* Attributes. */
void fh_file_number(fh_file *file, const char *name, fh_type type, void *value);
void fh_file_text(fh_file *file, const char *name, char *text, size_t capacity);

/* A dataset. `meaning` is stored beside it for people. */
void fh_file_array(fh_file *file, const char *name, fh_type type, void *data, fh_shape shape,
                   const char *meaning);

/* HDF5 files, with checksums on all data and metadata.
 *
 * The same call writes a value to a file that was created and reads it from one that was opened, so one
 * function can describe a layout for both. Names are paths such as "weights/entropy". After a failure the
 * calls do nothing, and fh_file_close reports it. Use from one thread only. */
#pragma once

#include <stdint.h>

#include "store/disk.h"

typedef struct fh_file fh_file;
/* FH_ROUNDED is double in memory, and single in the file. */
typedef enum { FH_DOUBLE, FH_ROUNDED, FH_FLOAT, FH_INT64, FH_UINT64, FH_UINT32, FH_BYTE } fh_type;

/* Unused dimensions are 0. */
typedef struct {
    size_t length[3];
} fh_shape;
#define FH_SHAPE(...) ((fh_shape){{__VA_ARGS__}})

/* Writes `temporary`, which is removed on failure. Messages name `path`. */
fh_file *fh_file_create(const char *temporary, const char *path, fh_status *status);
fh_file *fh_file_open(const char *path, fh_status *status);
bool fh_file_close(fh_file *file);

bool fh_file_reading(const fh_file *file);
bool fh_file_ok(const fh_file *file);

/* HDF5's own handle, for this folder alone. */
int64_t fh_file_handle(const fh_file *file);

/* Fails the file as damaged unless the condition holds. Returns fh_file_ok. */
bool fh_file_require(fh_file *file, bool condition, const char *name);

/* True for an attribute, dataset or group that is there to be read, or that is `to_write`. */
bool fh_file_holds(fh_file *file, const char *name, bool to_write);

/* Attributes. */
void fh_file_number(fh_file *file, const char *name, fh_type type, void *value);
void fh_file_real(fh_file *file, const char *name, double *value);
/* One that earlier formats lack, and that was then `otherwise`. */
void fh_file_later_real(fh_file *file, const char *name, double *value, double otherwise);
void fh_file_count(fh_file *file, const char *name, int64_t *value, int64_t least, int64_t most);
void fh_file_size(fh_file *file, const char *name, int *value, int most); /* from 1 on */
void fh_file_text(fh_file *file, const char *name, char *text, size_t capacity);
void fh_file_write_text(fh_file *file, const char *name, const char *text);

/* A dataset. `meaning` is stored beside it for people. */
void fh_file_array(fh_file *file, const char *name, fh_type type, void *data, fh_shape shape,
                   const char *meaning);

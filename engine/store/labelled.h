/* Arrays with named axes, which netCDF's readers open. */
#pragma once

#include "store/file.h"

enum { FH_MOST_AXES = 2 };

/* It runs along other arrays of the list. One that runs along none is an axis itself. */
typedef struct {
    const char *name, *meaning;
    double *value;
    size_t length, axes, along[FH_MOST_AXES];
} fh_labelled_array;

void fh_file_labelled_arrays(fh_file *file, const fh_labelled_array *array, size_t count);

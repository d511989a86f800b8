/* Numbers for names, from 0, in the order in which they first come. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/arena.h"

typedef struct {
    struct fh_label *slot;
    size_t count, slots;
    fh_arena names;
    char *spare; /* room for more names */
    size_t spare_bytes;
} fh_labels;

/* Start from all zeros. False if memory runs out. */
bool fh_labels_number(fh_labels *labels, const char *name, uint32_t *number);
void fh_labels_free(fh_labels *labels);

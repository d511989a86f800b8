/* A hash table with linear probing. That of POSIX cannot grow. */
#include "text/labels.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "base/numeric.h"

struct fh_label {
    const char *name;
    uint32_t hash, number;
};

static struct fh_label *slot_for(const fh_labels *labels, const char *name, uint32_t hash)
{
    for (size_t n = hash;; n++) {
        struct fh_label *slot = &labels->slot[n & (labels->slots - 1)];
        if (!slot->name || (slot->hash == hash && strcmp(slot->name, name) == 0))
            return slot;
    }
}

static bool grow(fh_labels *labels)
{
    fh_labels larger = *labels;
    larger.slots = FH_MAX(64, 2 * labels->slots);
    larger.slot = calloc(larger.slots, sizeof *larger.slot);
    if (!larger.slot)
        return false;
    for (size_t n = 0; n < labels->slots; n++)
        if (labels->slot[n].name)
            *slot_for(&larger, labels->slot[n].name, labels->slot[n].hash) = labels->slot[n];
    free(labels->slot);
    *labels = larger;
    return true;
}

static const char *keep(fh_labels *labels, const char *name, size_t bytes)
{
    if (bytes > labels->spare_bytes) {
        labels->spare = FH_TAKE(&labels->names, char, bytes + 4096);
        labels->spare_bytes = labels->spare ? bytes + 4096 : 0;
    }
    if (!labels->spare)
        return NULL;
    labels->spare += bytes;
    labels->spare_bytes -= bytes;
    return memcpy(labels->spare - bytes, name, bytes);
}

bool fh_labels_number(fh_labels *labels, const char *name, uint32_t *number)
{
    if (2 * labels->count >= labels->slots && !grow(labels))
        return false;
    const size_t bytes = strlen(name) + 1;
    const uint32_t hash = (uint32_t)fh_hash_bytes(0, name, bytes);
    struct fh_label *slot = slot_for(labels, name, hash);
    if (!slot->name)
        *slot = (struct fh_label){keep(labels, name, bytes), hash, (uint32_t)labels->count++};
    *number = slot->number;
    return slot->name;
}

void fh_labels_free(fh_labels *labels)
{
    free(labels->slot);
    fh_arena_free(&labels->names);
    *labels = (fh_labels){0};
}

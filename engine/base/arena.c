#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64 };

void *fh_arena_take(fh_arena *arena, size_t count, size_t size)
{
    const size_t header = sizeof(void *) + CACHE_LINE;
    const bool overflows = size > 0 && count > (SIZE_MAX - header) / size;
    /* calloc leaves pages unmapped until they are used, which aligned_alloc and memset would not. */
    void **block = overflows ? NULL : calloc(1, header + count * size);
    if (!block) {
        arena->refused_bytes = overflows ? SIZE_MAX : header + count * size;
        return NULL;
    }
    arena->taken_bytes += header + count * size;
    *block = arena->newest;
    arena->newest = block;
    char *start = (char *)(block + 1);
    return start + (-(uintptr_t)start & (CACHE_LINE - 1));
}

void *fh_arena_copy(fh_arena *arena, const void *value, size_t size)
{
    void *copy = arena->refused_bytes ? NULL : fh_arena_take(arena, 1, size);
    return copy ? memcpy(copy, value, size) : NULL;
}

bool fh_arena_check(const fh_arena *arena, fh_status *status)
{
    if (arena->refused_bytes == 0)
        return true;
    return FH_FAIL(status, FH_FAILED, "out of memory: could not allocate %.1f MB",
                   (double)arena->refused_bytes / 1e6);
}

void fh_arena_free(fh_arena *arena)
{
    while (arena->newest) {
        void **block = arena->newest;
        arena->newest = *block;
        free(block);
    }
    arena->taken_bytes = arena->refused_bytes = 0;
}

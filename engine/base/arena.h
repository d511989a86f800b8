/* Allocations that are freed together. An owner takes all it needs, then checks once. */
#pragma once

#include <stddef.h>

#include "base/status.h"

typedef struct {
    void *newest;
    size_t taken_bytes;
    size_t refused_bytes; /* of a request that failed, or 0 */
} fh_arena;

/* Zeroed and aligned to a cache line; NULL when memory runs out. */
void *fh_arena_take(fh_arena *arena, size_t count, size_t size);
#define FH_TAKE(arena, type, count) ((type *)fh_arena_take(arena, count, sizeof(type)))

/* A struct with these members, such as a workspace. NULL if any request has failed. */
void *fh_arena_copy(fh_arena *arena, const void *value, size_t size);
#define FH_KEEP(arena, type, ...) ((type *)fh_arena_copy(arena, &(type){__VA_ARGS__}, sizeof(type)))

/* False if any request has failed. */
bool fh_arena_check(const fh_arena *arena, fh_status *status);

void fh_arena_free(fh_arena *arena);

/* Files that are replaced whole or not at all, by one process at a time. */
#pragma once

#include <stddef.h>

#include "base/status.h"

enum { FH_PATH_ROOM = 4096 };

/* Syncs `temporary` to the disk and renames it. On failure it is removed, and `path` stays as it was. */
bool fh_replace_file(const char *temporary, const char *path, fh_status *status);

/* The right to write one path. The system takes it back if the process dies. */
typedef struct {
    bool held;
    int descriptor;
    char path[FH_PATH_ROOM]; /* of the hidden file that is locked */
} fh_lock;

bool fh_lock_take(fh_lock *lock, const char *path, fh_status *status);
void fh_lock_release(fh_lock *lock);

/* True if another process holds the lock. */
bool fh_is_being_written(const char *path);

#include "store/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

static void name_lock(const char *path, char result[FH_PATH_ROOM])
{
    snprintf(result, FH_PATH_ROOM, "%.*s.%s.flathist-lock", folder_length(path), path,
             path + folder_length(path));
}

static bool sync_path(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    const bool synced = descriptor >= 0 && fsync(descriptor) == 0;
    const int cause = errno;
    if (descriptor >= 0)
        close(descriptor);
    errno = cause;
    return synced;
}

bool fh_replace_file(const char *temporary, const char *path, fh_status *status)
{
    if (!sync_path(temporary) || rename(temporary, path) != 0) {
        fh_status_set(status, FH_FAILED, "cannot write %s: %s", path, strerror(errno));
        unlink(temporary);
        return false;
    }
    char folder[FH_PATH_ROOM];
    snprintf(folder, sizeof folder, "%.*s.", folder_length(path), path);
    sync_path(folder); /* not every file system can, and the rename is atomic anyway */
    return true;
}

bool fh_lock_take(fh_lock *lock, const char *path, fh_status *status)
{
    name_lock(path, lock->path);
    for (;;) {
        lock->descriptor = open(lock->path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (lock->descriptor < 0)
            return FH_FAIL(status, FH_FAILED, "cannot write %s: %s", path, strerror(errno));
        struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        /* Other errors mean a file system without locks, where refusing would help nobody. */
        if (fcntl(lock->descriptor, F_SETLK, &whole) != 0 && (errno == EACCES || errno == EAGAIN)) {
            close(lock->descriptor);
            return FH_FAIL(status, FH_FAILED, "%s is being written by another process", path);
        }
        /* The last holder may have removed the file between the open and the lock. */
        struct stat opened, named;
        lock->held = fstat(lock->descriptor, &opened) == 0 && stat(lock->path, &named) == 0 &&
                     opened.st_ino == named.st_ino;
        if (lock->held)
            return true;
        close(lock->descriptor);
    }
}

void fh_lock_release(fh_lock *lock)
{
    if (!lock->held)
        return;
    unlink(lock->path);
    close(lock->descriptor);
    lock->held = false;
}

bool fh_is_being_written(const char *path)
{
    char lock_path[FH_PATH_ROOM];
    name_lock(path, lock_path);
    const int descriptor = open(lock_path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    const bool locked = fcntl(descriptor, F_GETLK, &whole) == 0 && whole.l_type != F_UNLCK;
    close(descriptor);
    return locked;
}

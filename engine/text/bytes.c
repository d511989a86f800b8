#include "text/bytes.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/numeric.h"

static bool fail(fh_byte_stream *bytes, const char *cause)
{
    return FH_FAIL(bytes->status, FH_BAD_INPUT, "cannot read %s: %s", bytes->path, cause);
}

static bool attach(fh_byte_stream *bytes, int descriptor)
{
    bytes->file = descriptor < 0 ? NULL : gzdopen(descriptor, "rb");
    if (bytes->file)
        return true;
    fail(bytes, strerror(errno));
    if (descriptor >= 0)
        close(descriptor);
    return false;
}

static bool check_signature(fh_byte_stream *bytes)
{
    static const char *const signatures[][2] = {
        {"PK\3\4", "it is a zip archive or a workbook; unpack it, or save it as CSV"},
        {"\xd0\xcf\x11\xe0", "it is a workbook; save it as CSV"},
        {"\x1f\x8b", "its gzip data are cut short, or compressed twice"}, /* zlib 1.3.2 passes a stub on */
        {"BZh9", "it is compressed with bzip2; unpack it, or use gzip"},
        {"\3757zXZ", "it is compressed with xz; unpack it, or use gzip"},
        {"\x28\xb5\x2f\xfd", "it is compressed with zstd; unpack it, or use gzip"},
        {"\x93NUMPY", "it is a binary array; save it with numpy.savetxt"},
        {"<?xml", "it is XML, such as GraphML; save it as a list of edges"},
        {"{\"", "it is JSON; save it as a list of edges"},
        {"{\n", "it is JSON; save it as a list of edges"},
        {"\x89HDF", "it is an HDF5 file, not text"}};
    for (size_t n = 0; n < FH_COUNT(signatures); n++)
        if (memcmp(bytes->block, signatures[n][0], strlen(signatures[n][0])) == 0)
            return fail(bytes, signatures[n][1]);
    return (memcmp(bytes->block + 257, "ustar", 6) != 0 && memcmp(bytes->block + 257, "ustar  ", 8) != 0) ||
           fail(bytes, "it is a tar archive; unpack it");
}

bool fh_bytes_open(fh_byte_stream *bytes, const char *path, fh_status *status)
{
    *bytes = (fh_byte_stream){.path = path, .status = status};
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (!attach(bytes, descriptor))
        return false;
    if (lseek(descriptor, 0, SEEK_CUR) < 0) {
        bytes->copy = tmpfile();
        if (!bytes->copy)
            return fail(bytes, "there is no room for a temporary copy");
    }
    fh_bytes_refill(bytes);
    return status->code == FH_OK && check_signature(bytes);
}

void fh_bytes_refill(fh_byte_stream *bytes)
{
    bytes->filled -= bytes->used;
    memmove(bytes->block, bytes->block + bytes->used, bytes->filled);
    bytes->used = 0;
    if (bytes->status->code != FH_OK)
        return;
    unsigned char *fresh = bytes->block + bytes->filled;
    const int count = gzread(bytes->file, fresh, (unsigned)(sizeof bytes->block - bytes->filled));
    int error;
    gzerror(bytes->file, &error);
    if (count < 0 || error != Z_OK)
        fail(bytes, error == Z_ERRNO ? strerror(errno) : "its gzip data are damaged or cut short");
    else if (bytes->copy &&
             (fwrite(fresh, 1, (size_t)count, bytes->copy) < (size_t)count || fflush(bytes->copy)))
        fail(bytes, "there is no room for a temporary copy");
    else
        bytes->filled += (size_t)count;
}

void fh_bytes_rewind(fh_byte_stream *bytes)
{
    bytes->used = bytes->filled = 0;
    if (bytes->copy) {
        rewind(bytes->copy);
        const int descriptor = dup(fileno(bytes->copy));
        fh_bytes_close(bytes);
        attach(bytes, descriptor);
    } else if (gzrewind(bytes->file) != 0) {
        fail(bytes, strerror(errno));
    }
}

void fh_bytes_close(fh_byte_stream *bytes)
{
    if (bytes->file)
        gzclose(bytes->file);
    if (bytes->copy)
        fclose(bytes->copy);
    bytes->file = NULL;
    bytes->copy = NULL;
}

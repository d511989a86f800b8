#include "store/file.h"

#include <errno.h>
#include <fcntl.h>
#include <hdf5.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Larger arrays are spins, and compressing them would make checkpoints slow. */
enum { LARGEST_COMPRESSED = 1 << 21, LARGEST_CHUNK = 1 << 30 };

struct fh_file {
    hid_t id;
    const char *path, *temporary;
    fh_status *status;
    bool failed;
};

bool fh_file_reading(const fh_file *file)
{
    return !file->temporary;
}

bool fh_file_ok(const fh_file *file)
{
    return !file->failed;
}

int64_t fh_file_handle(const fh_file *file)
{
    return file->id;
}

/* A failed allocation inside HDF5 looks like any other failed read. A sound file must not be called corrupt
 * for it. */
static bool lacks_memory(void)
{
    enum { AMPLE = 1 << 25 };
    if (errno == ENOMEM)
        return true;
    void *volatile room = malloc(AMPLE);
    const bool lacking = !room;
    free(room);
    return lacking;
}

bool fh_file_require(fh_file *file, bool condition, const char *name)
{
    if (!condition && !file->failed) {
        if (fh_file_reading(file) && lacks_memory())
            fh_status_set(file->status, FH_FAILED, "out of memory while reading %s", file->path);
        else if (fh_file_reading(file))
            fh_status_set(file->status, FH_BAD_INPUT, "%s is corrupt: cannot read %s", file->path, name);
        else
            fh_status_set(file->status, FH_FAILED,
                          "cannot write %s: %s; any earlier version of the file is intact", file->path,
                          errno ? strerror(errno) : "HDF5 failed");
        file->failed = true;
    }
    return !file->failed;
}

static hid_t access_properties(void)
{
    H5dont_atexit(); /* HDF5's exit handler crashes after a failed write */
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110); /* the first to checksum chunk indices */
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
    H5Pset_file_locking(access, false, true); /* files are never changed in place */
#endif
    return access;
}

static fh_file *new_file(const char *path, const char *temporary, fh_status *status)
{
    fh_file *file = malloc(sizeof *file);
    if (file)
        *file = (fh_file){.id = -1, .path = path, .temporary = temporary, .status = status};
    else
        fh_status_set(status, FH_FAILED, "out of memory");
    return file;
}

/* HDF5 2 can abort if it cannot write the first bytes of a new file, so we try that ourselves. */
static bool has_room(const char *temporary)
{
    static const char start[512] = {0};
    FILE *stream = fopen(temporary, "wbx");
    const bool written = stream && fwrite(start, sizeof start, 1, stream) == 1;
    return stream && fclose(stream) == 0 && written && unlink(temporary) == 0;
}

fh_file *fh_file_create(const char *temporary, const char *path, fh_status *status)
{
    fh_file *file = new_file(path, temporary, status);
    if (!file)
        return NULL;
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file size is an error, not death */
    unlink(temporary);
    const hid_t access = access_properties(), creation = H5Pcreate(H5P_FILE_CREATE);
    H5Pset_obj_track_times(creation, false);
    errno = 0;
    file->id = has_room(temporary) ? H5Fcreate(temporary, H5F_ACC_EXCL, creation, access) : -1;
    fh_file_require(file, file->id >= 0, "");
    H5Pclose(creation);
    H5Pclose(access);
    return file;
}

static bool is_hdf5(const char *path, hid_t properties)
{
#if H5_VERSION_GE(1, 12, 0)
    return H5Fis_accessible(path, properties) > 0;
#else
    (void)properties;
    return H5Fis_hdf5(path) > 0;
#endif
}

fh_file *fh_file_open(const char *path, fh_status *status)
{
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) { /* bad input may be overwritten, so a lack of descriptors must not count as that */
        fh_status_set(status, errno == EMFILE || errno == ENFILE ? FH_FAILED : FH_BAD_INPUT,
                      "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    struct stat facts;
    const bool regular = fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode);
    close(descriptor);
    errno = 0;
    const hid_t properties = access_properties();
    const bool hdf5 = regular && is_hdf5(path, properties);
    const hid_t id = hdf5 ? H5Fopen(path, H5F_ACC_RDONLY, properties) : -1;
    H5Pclose(properties);
    if (id < 0 && lacks_memory())
        fh_status_set(status, FH_FAILED, "out of memory while reading %s", path);
    if (id < 0) {
        fh_status_set(status, FH_BAD_INPUT,
                      hdf5 ? "%s is cut short or corrupt"
                           : "%s is not a flathist file: it is not HDF5, or its start is corrupt",
                      path);
        return NULL;
    }
    fh_file *file = new_file(path, NULL, status);
    if (file)
        file->id = id;
    else
        H5Fclose(id);
    return file;
}

bool fh_file_close(fh_file *file)
{
    if (!file)
        return false;
    /* HDF5 2 can abort in closing a file that it cannot write, so such a one is left open. */
    const bool closable =
        fh_file_reading(file) || (!file->failed && H5Fflush(file->id, H5F_SCOPE_LOCAL) >= 0);
    const bool ok = fh_file_require(file, closable && H5Fclose(file->id) >= 0, "its end");
    if (!ok && file->temporary)
        unlink(file->temporary);
    free(file);
    return ok;
}

static hid_t native(fh_type type)
{
    const hid_t types[] = {H5T_NATIVE_DOUBLE, H5T_NATIVE_DOUBLE, H5T_NATIVE_FLOAT, H5T_NATIVE_INT64,
                           H5T_NATIVE_UINT64, H5T_NATIVE_UINT32, H5T_NATIVE_UINT8};
    return types[type];
}

/* Splits "group/leaf", and makes the group in a file that is being written. */
static const char *split(fh_file *file, const char *name, char group[256])
{
    const char *slash = strrchr(name, '/');
    snprintf(group, 256, "/%.*s", slash ? (int)(slash - name) : 0, name);
    if (slash && !fh_file_reading(file) && H5Lexists(file->id, group, H5P_DEFAULT) <= 0) {
        const hid_t creation = H5Pcreate(H5P_GROUP_CREATE);
        H5Pset_obj_track_times(creation, false);
        H5Gclose(H5Gcreate2(file->id, group, H5P_DEFAULT, creation, H5P_DEFAULT));
        H5Pclose(creation);
    }
    return slash ? slash + 1 : name;
}

bool fh_file_holds(fh_file *file, const char *name, bool to_write)
{
    if (file->failed || !fh_file_reading(file))
        return to_write && !file->failed;
    char group[256];
    const char *leaf = split(file, name, group);
    const htri_t linked = H5Lexists(file->id, name, H5P_DEFAULT),
                 exists = linked != 0 ? linked : H5Aexists_by_name(file->id, group, leaf, H5P_DEFAULT);
    return fh_file_require(file, exists >= 0, name) && exists > 0;
}

static void attribute(fh_file *file, const char *name, hid_t type, void *value)
{
    if (file->failed)
        return;
    char group[256];
    const char *leaf = split(file, name, group);
    const bool reading = fh_file_reading(file);
    const hid_t id = reading ? H5Aopen_by_name(file->id, group, leaf, H5P_DEFAULT, H5P_DEFAULT) : -1;
    const hid_t space = reading ? H5Aget_space(id) : H5Screate(H5S_SCALAR);
    if (reading) {
        fh_file_require(file, H5Sget_simple_extent_npoints(space) == 1 && H5Aread(id, type, value) >= 0,
                        name);
        H5Aclose(id);
    } else {
        const hid_t made =
            H5Acreate_by_name(file->id, group, leaf, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
        fh_file_require(file, H5Awrite(made, type, value) >= 0, name);
        H5Aclose(made);
    }
    H5Sclose(space);
}

void fh_file_number(fh_file *file, const char *name, fh_type type, void *value)
{
    attribute(file, name, native(type), value);
}

void fh_file_real(fh_file *file, const char *name, double *value)
{
    fh_file_number(file, name, FH_DOUBLE, value);
}

void fh_file_later_real(fh_file *file, const char *name, double *value, double otherwise)
{
    if (fh_file_holds(file, name, true))
        fh_file_real(file, name, value);
    else if (fh_file_reading(file))
        *value = otherwise;
}

void fh_file_count(fh_file *file, const char *name, int64_t *value, int64_t least, int64_t most)
{
    fh_file_number(file, name, FH_INT64, value);
    fh_file_require(file, *value >= least && *value <= most, name);
}

void fh_file_size(fh_file *file, const char *name, int *value, int most)
{
    int64_t wide = *value;
    fh_file_count(file, name, &wide, 1, most);
    *value = (int)wide;
}

/* Fixed length, because the heap of variable-length strings has no checksum. */
void fh_file_text(fh_file *file, const char *name, char *text, size_t capacity)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, fh_file_reading(file) ? capacity : strlen(text) + 1);
    attribute(file, name, type, text);
    H5Tclose(type);
}

void fh_file_write_text(fh_file *file, const char *name, const char *text)
{
    char *copy = strdup(text);
    if (fh_file_require(file, copy, name) && copy)
        fh_file_text(file, name, copy, 0);
    free(copy);
}

static bool has_zlib(void)
{
    return H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0;
}

static bool is_compressed(hid_t set)
{
    const hid_t creation = H5Dget_create_plist(set);
    const bool found =
        H5Pget_filter_by_id2(creation, H5Z_FILTER_DEFLATE, NULL, NULL, NULL, 0, NULL, NULL) >= 0;
    H5Pclose(creation);
    return found;
}

static void read_array(fh_file *file, const char *name, hid_t type, void *data, hid_t space)
{
    const hid_t set = H5Dopen2(file->id, name, H5P_DEFAULT), stored = H5Dget_space(set);
    if (!has_zlib() && is_compressed(set)) {
        fh_status_set(file->status, FH_FAILED,
                      "cannot read %s: it is compressed, and this HDF5 library was built without zlib; "
                      "build flathist with an HDF5 that has it",
                      file->path);
        file->failed = true;
    }
    fh_file_require(file,
                    H5Sget_simple_extent_npoints(stored) == H5Sget_simple_extent_npoints(space) &&
                        H5Dread(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0,
                    name);
    H5Sclose(stored);
    H5Dclose(set);
}

static void write_array(fh_file *file, const char *name, fh_type kind, const void *data, hid_t space)
{
    const hid_t type = kind == FH_ROUNDED ? H5T_NATIVE_FLOAT : native(kind);
    hsize_t chunk[3];
    const int rank = H5Sget_simple_extent_dims(space, chunk, NULL);
    const size_t bytes = (size_t)H5Sget_simple_extent_npoints(space) * H5Tget_size(type);
    const hid_t creation = H5Pcreate(H5P_DATASET_CREATE), access = H5Pcreate(H5P_DATASET_ACCESS);
    chunk[0] = (chunk[0] + bytes / LARGEST_CHUNK) / (1 + bytes / LARGEST_CHUNK);
    H5Pset_obj_track_times(creation, false);
    H5Pset_chunk(creation, rank, chunk);
    if (bytes <= LARGEST_COMPRESSED && has_zlib()) {
        H5Pset_shuffle(creation);
        H5Pset_deflate(creation, 4);
    }
    H5Pset_fletcher32(creation);
    H5Pset_chunk_cache(access, 0, 0, 1); /* a full disk then shows at the write, which HDF5 survives */
    errno = 0;
    const hid_t set = H5Dcreate2(file->id, name, type, space, H5P_DEFAULT, creation, access);
    fh_file_require(file, H5Dwrite(set, native(kind), H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0, name);
    fh_file_require(file, H5Dclose(set) >= 0, name);
    H5Pclose(access);
    H5Pclose(creation);
}

void fh_file_array(fh_file *file, const char *name, fh_type type, void *data, fh_shape shape,
                   const char *meaning)
{
    if (file->failed || shape.length[0] == 0)
        return;
    char text[256], note[256];
    split(file, name, text);
    const hsize_t length[3] = {shape.length[0], shape.length[1], shape.length[2]};
    const hid_t space = H5Screate_simple(length[2] ? 3 : length[1] ? 2 : 1, length, NULL);
    if (fh_file_reading(file))
        read_array(file, name, native(type), data, space);
    else
        write_array(file, name, type, data, space);
    H5Sclose(space);
    if (meaning && !fh_file_reading(file)) {
        snprintf(note, sizeof note, "%s/meaning", name);
        fh_file_write_text(file, note, meaning);
    }
}

/* The attributes are those of the HDF5 Dimension Scale Specification. HDF5's high-level library would write
 * them, but many clusters and Spack build without it. */
#include "store/labelled.h"

#include <hdf5.h>
#include <stdio.h>
#include <stdlib.h>

static void set_list(fh_file *file, const char *owner, const char *name, hid_t type, hsize_t length,
                     const void *value)
{
    const hid_t space = H5Screate_simple(1, &length, NULL),
                made = H5Acreate_by_name(fh_file_handle(file), owner, name, type, space, H5P_DEFAULT,
                                         H5P_DEFAULT, H5P_DEFAULT);
    fh_file_require(file, H5Awrite(made, type, value) >= 0, name);
    H5Aclose(made);
    H5Sclose(space);
    H5Tclose(type);
}

static void set_text(fh_file *file, const char *owner, const char *name, const char *text)
{
    char path[128];
    snprintf(path, sizeof path, "%s/%s", owner, name);
    fh_file_write_text(file, path, text);
}

static hobj_ref_t reference_to(fh_file *file, const char *name)
{
    hobj_ref_t reference = 0;
    fh_file_require(file, H5Rcreate(&reference, fh_file_handle(file), name, H5R_OBJECT, -1) >= 0, name);
    return reference;
}

static void name_axes(fh_file *file, const fh_labelled_array *array, const fh_labelled_array *own)
{
    hobj_ref_t axis[FH_MOST_AXES];
    hvl_t list[FH_MOST_AXES];
    for (size_t n = 0; n < own->axes; n++) {
        axis[n] = reference_to(file, array[own->along[n]].name);
        list[n] = (hvl_t){1, &axis[n]};
    }
    set_list(file, own->name, "DIMENSION_LIST", H5Tvlen_create(H5T_STD_REF_OBJ), own->axes, list);
}

static void name_users(fh_file *file, const fh_labelled_array *array, size_t count, size_t axis)
{
    struct user {
        hobj_ref_t dataset;
        int dimension;
    } *user = calloc(count * FH_MOST_AXES, sizeof *user);
    size_t users = 0;
    for (size_t n = 0; user && n < count; n++)
        for (size_t d = 0; d < array[n].axes; d++)
            if (array[n].along[d] == axis)
                user[users++] = (struct user){reference_to(file, array[n].name), (int)d};
    set_text(file, array[axis].name, "CLASS", "DIMENSION_SCALE");
    set_text(file, array[axis].name, "NAME", array[axis].name);
    if (fh_file_require(file, user, "its axes") && users > 0) {
        const hid_t type = H5Tcreate(H5T_COMPOUND, sizeof *user);
        H5Tinsert(type, "dataset", offsetof(struct user, dataset), H5T_STD_REF_OBJ);
        H5Tinsert(type, "dimension", offsetof(struct user, dimension), H5T_NATIVE_INT);
        set_list(file, array[axis].name, "REFERENCE_LIST", type, users, user);
    }
    free(user);
}

void fh_file_labelled_arrays(fh_file *file, const fh_labelled_array *array, size_t count)
{
    for (const fh_labelled_array *own = array; own < array + count; own++) {
        const size_t rows = own->axes > 1 ? array[own->along[0]].length : own->length;
        fh_file_array(file, own->name, FH_DOUBLE, own->value,
                      FH_SHAPE(rows, own->axes > 1 ? own->length / rows : 0), NULL);
        set_text(file, own->name, "long_name", own->meaning);
    }
    for (size_t n = 0; n < count && fh_file_ok(file); n++)
        if (array[n].axes > 0)
            name_axes(file, array, &array[n]);
        else
            name_users(file, array, count, n);
}

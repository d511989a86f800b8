#include "support.h"

#include <hdf5.h>

#include "files/layout.h"

/* This takes the place of the library's own answer. */
htri_t H5Zfilter_avail(H5Z_filter_t id)
{
    return id != H5Z_FILTER_DEFLATE;
}

/* Bad input would invite --force, which overwrites the file. */
TEST(a_compressed_file_is_not_called_corrupt)
{
    fh_status status = {0};
    assert_null(fh_run_load("tests/fixtures/format1.h5", &status));
    assert_int_equal(status.code, FH_FAILED);
    assert_non_null(
        strstr(status.message, "format1.h5: it is compressed, and this HDF5 library was built without zlib"));
}

TEST(a_new_run_is_written_and_read_uncompressed)
{
    fh_status status = {0};
    const scratch_path path = scratch_file("", 0);
    fh_run *written = run_begun("q=2 size=8 sweeps=100");
    run_to_end(written, 1, 1);
    fh_run_collect(written);
    assert_true(fh_run_write(written, path.text, path.text, true, &status));
    fh_run *read = fh_run_load(path.text, &status);
    assert_non_null(read);
    assert_memory_equal(read->spins, written->spins, 8);
    fh_run_free(read);
    fh_run_free(written);
    remove(path.text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_compressed_file_is_not_called_corrupt),
                                       cmocka_unit_test(a_new_run_is_written_and_read_uncompressed)};
    return cmocka_run_group_tests_name("HDF5 without zlib", tests, NULL, NULL);
}

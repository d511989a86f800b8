#include "support.h"

#include <sys/stat.h>
#include <unistd.h>

#include "store/disk.h"
#include "store/file.h"

typedef struct {
    double number, array[40];
    char text[16];
} content;

static bool transfer(fh_file *file, content *data)
{
    if (file) {
        fh_file_number(file, "group/number", FH_DOUBLE, &data->number);
        fh_file_text(file, "text", data->text, sizeof data->text);
        fh_file_array(file, "group/array", FH_DOUBLE, data->array, (fh_shape){{8, 5}}, NULL);
    }
    return fh_file_close(file);
}

TEST(a_flipped_bit_is_detected_or_harmless)
{
    content written = {.number = M_PI, .text = "flathist"};
    for (size_t n = 0; n < FH_COUNT(written.array); n++)
        written.array[n] = sin((double)n);
    fh_status status = {0};
    const scratch_path path = scratch_file("", 0);
    assert_true(transfer(fh_file_create(path.text, path.text, &status), &written));

    unsigned char bytes[16384];
    FILE *stream = fopen(path.text, "rb");
    const size_t length = fread(bytes, 1, sizeof bytes, stream);
    fclose(stream);
    unlink(path.text);
    size_t detected = 0;
    for (size_t at = 0; at < length; at += 7) {
        bytes[at] ^= 16;
        const scratch_path damaged = scratch_file(bytes, length);
        bytes[at] ^= 16;
        content read = {0};
        status = (fh_status){0};
        if (transfer(fh_file_open(damaged.text, &status), &read)) {
            assert_memory_equal(&read, &written, sizeof read);
        } else {
            assert_non_null(strstr(status.message, damaged.text));
            detected++;
        }
        unlink(damaged.text);
    }
    assert_true(detected > 100);
}

TEST(a_replacement_that_fails_leaves_the_old_file)
{
    fh_status status = {0};
    const scratch_path old = scratch_file("old", 3), newer = scratch_file("newer", 5);
    assert_true(fh_replace_file(newer.text, old.text, &status));
    assert_false(fh_replace_file(newer.text, old.text, &status));
    struct stat facts;
    assert_true(stat(old.text, &facts) == 0 && facts.st_size == 5);
    unlink(old.text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_flipped_bit_is_detected_or_harmless),
                                       cmocka_unit_test(a_replacement_that_fails_leaves_the_old_file)};
    return cmocka_run_group_tests_name("files", tests, NULL, NULL);
}

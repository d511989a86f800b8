#include "support.h"

#include <unistd.h>

static fh_couplings *read_bytes(const void *content, size_t bytes, fh_status *status)
{
    const scratch_path path = scratch_file(content, bytes);
    fh_rows rows = {.source = "file", .unit = "line"};
    fh_couplings *couplings = fh_rows_read(&rows, path.text, status) ? fh_rows_finish(&rows, status) : NULL;
    fh_rows_free(&rows);
    unlink(path.text);
    return couplings;
}

typedef struct {
    char text[16384];
    size_t length;
} page;

__attribute__((format(printf, 2, 3))) static void append(page *to, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    to->length += (size_t)vsnprintf(to->text + to->length, sizeof to->text - to->length, format, arguments);
    va_end(arguments);
}

/* One way to save a file. */
typedef struct {
    const char *separator, *ending;
    bool decimal_comma, float_sites, both_directions, heading, comments;
    uint32_t first_site;
} habit;

static habit random_habit(fh_random *random)
{
    static const char *const separators[] = {" ", "   ", "\t", ",", ", ", ";", " ; "};
    static const char *const endings[] = {"\n", "\r\n", "\r"};
    const char *separator = separators[fh_random_below(random, FH_COUNT(separators))];
    const char *ending = endings[fh_random_below(random, FH_COUNT(endings))];
    const uint64_t bits = fh_random_bits(random);
    return (habit){separator, ending,          (bits & 1) && !strchr(separator, ','),
                   bits & 2,  bits & 4,        bits & 8,
                   bits & 16, (bits & 32) != 0};
}

static void write_row(page *file, const habit *way, uint32_t i, uint32_t j, double strength)
{
    const size_t start = file->length;
    const double from = i + way->first_site, to = j + way->first_site;
    append(file, way->float_sites ? "%.18e%s%.18e%s%.18e" : "%.0f%s%.0f%s%.17g", from, way->separator, to,
           way->separator, strength);
    for (size_t n = start; way->decimal_comma && n < file->length; n++)
        file->text[n] = (char)(file->text[n] == '.' ? ',' : file->text[n]);
    append(file, "%s%s", way->comments && i % 3 == 0 ? " # 1 2, or 3.5" : "", way->ending);
    if (way->comments && j % 4 == 0)
        append(file, "%s# 7 8 9%s", way->ending, way->ending);
}

/* As it is, with the mark of UTF-8, or as UTF-16 of either order. */
static page encoded(const page *plain, uint32_t encoding)
{
    static const char *const marks[] = {"", "\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"};
    page file = {0};
    append(&file, "%s", marks[encoding]);
    for (size_t n = 0; n < plain->length; n++) {
        file.text[file.length + (encoding == 3)] = plain->text[n];
        file.length += encoding < 2 ? 1 : 2;
    }
    return file;
}

TEST(any_habit_of_saving_gives_the_same_graph)
{
    fh_random random = random_stream(1);
    for (int trial = 0; trial < 500; trial++) {
        const habit way = random_habit(&random);
        const uint32_t sites = 2 + fh_random_below(&random, 6);
        fh_edge edge[21];
        size_t edges = 0;
        page plain = {0};
        if (way.heading)
            append(&plain, "Sample 3 of 12%si%sj%sJ%s", way.ending, way.separator, way.separator, way.ending);
        for (uint32_t i = 0; i < sites; i++)
            for (uint32_t j = i + 1; j < sites; j++)
                if (j == i + 1 || fh_random_below(&random, 2))
                    edge[edges++] = (fh_edge){i, j, exp(20 * fh_random_uniform(&random) - 15)};
        for (size_t e = edges; e-- > 0;) {
            write_row(&plain, &way, edge[e].j, edge[e].i, edge[e].strength);
            if (way.both_directions)
                write_row(&plain, &way, edge[e].i, edge[e].j, edge[e].strength);
        }
        const page file = encoded(&plain, fh_random_below(&random, 4));
        fh_status status = {0};
        fh_couplings *read = read_bytes(file.text, file.length, &status);
        assert_string_equal(status.message, "");
        assert_true(read && read->sites == sites && read->count == edges &&
                    memcmp((const char *)read->edge, (const char *)edge, edges * sizeof *edge) == 0);
        free(read);
    }
}

TEST(noise_gives_a_valid_graph_or_an_error)
{
    static const char alphabet[] = "0123 0123 \n\n\t,;.e-#\"\r\xff\xc3";
    fh_random random = random_stream(2);
    for (int trial = 0; trial < 2000; trial++) {
        char noise[24];
        const size_t length = fh_random_below(&random, sizeof noise);
        for (size_t n = 0; n < sizeof noise; n++)
            noise[n] = alphabet[fh_random_below(&random, sizeof alphabet)];
        fh_status status = {0};
        fh_couplings *read = read_bytes(noise, length, &status);
        assert_true(read ? fh_couplings_valid(read) : status.code == FH_BAD_INPUT);
        free(read);
    }
}

TEST(a_bad_row_is_refused_by_its_line)
{
    static const char *const cases[][3] = {{"1 2 1\n2 3 -1\n", "line 2", "negative"},
                                           {"1 2 1\n\n2 3 nan\n", "line 3", "not finite"},
                                           {"1 2 inf\n", "line 1", "not finite"},
                                           {"# graph\n2 2 1\n", "line 2", "itself"},
                                           {"1 2 1\n2 3 1\n2 1 0.5\n", "line 3", "in line 1"},
                                           {"1 2.5 1\n", "line 1", "whole numbers"},
                                           {"1 2 1 4\n", "line 1", "two or three"},
                                           {"1,2,1\n2,,1\n", "line 2", "missing"},
                                           {"1 2 1\n2 x 1\n", "line 2", "numbers"},
                                           {"1 2 O.5\n2 3 1\n", "line 1", "numbers"},
                                           {"1,2,#DIV/0!\n2,3,1\n", "line 1", "numbers"},
                                           {"1,2,about 0.5\n2,3,1\n", "line 1", "numbers"},
                                           {"n/a 2\n2 3\n", "line 1", "numbers"},
                                           {"1 99999999 1\n", "line 1", "limit"},
                                           {"i j J\n", "file", "no rows"}};
    for (size_t n = 0; n < FH_COUNT(cases); n++) {
        fh_status status = {0};
        assert_null(read_bytes(cases[n][0], strlen(cases[n][0]), &status));
        assert_int_equal(status.code, FH_BAD_INPUT);
        if (!strstr(status.message, cases[n][1]) || !strstr(status.message, cases[n][2]))
            fail_msg("case %zu gave: %s", n, status.message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_habit_of_saving_gives_the_same_graph),
                                       cmocka_unit_test(noise_gives_a_valid_graph_or_an_error),
                                       cmocka_unit_test(a_bad_row_is_refused_by_its_line)};
    return cmocka_run_group_tests_name("coupling files", tests, NULL, NULL);
}

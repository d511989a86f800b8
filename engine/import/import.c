/* A file is read in the format that it is marked with, or else in every one that could fit. All that succeed
 * must agree. */
#include "import/import.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "import/foreign.h"
#include "import/formats.h"
#include "text/table.h"

/* This pass parses nothing and keeps nothing, so a file above the limit is refused quickly. */
static bool count_rows(fh_reader *reader)
{
    size_t title = 0;
    for (bool numbers_began = false; fh_lines_next(&reader->lines);) {
        const char *text = reader->lines.text + strspn(reader->lines.text, " \t,;|\"");
        if (!numbers_began && isdigit((unsigned char)*text) && reader->rows_in_file < 1000) {
            numbers_began = true;
            title = reader->rows_in_file;
        }
        reader->rows_in_file +=
            *text && *text != '#' && *text != '%' && *text != '!' && strncmp(text, "//", 2) != 0;
        if (reader->rows_in_file - title > FH_MAX_EDGES || reader->lines.number > 3 * (size_t)FH_MAX_EDGES)
            return FH_REFUSE(reader, "the limit is %d rows, and twice as many blank lines and comments",
                             FH_MAX_EDGES);
    }
    return reader->status.code == FH_OK;
}

typedef struct {
    fh_couplings *couplings;
    fh_rows rows;
    fh_reading reading;
    fh_status status;
} outcome;

static outcome attempt(fh_reader *reader, const fh_format *format, const fh_rows *request)
{
    fh_attempt *tried = &reader->attempt;
    *tried = (fh_attempt){.rows = *request, .reading.format = format->name};
    reader->status = (fh_status){0};
    fh_reader_rewind(reader, FH_BLANKS_SEPARATE);
    const bool ok = format->read(reader) && reader->status.code == FH_OK;
    fh_labels_free(&tried->labels);
    fh_couplings *couplings = ok ? fh_rows_finish(&tried->rows, &reader->status) : NULL;
    fh_rows_free(&tried->rows);
    return (outcome){couplings, tried->rows, tried->reading, reader->status};
}

static void append(fh_status *status, const char *first, const char *second)
{
    const size_t length = strlen(status->message);
    snprintf(status->message + length, sizeof status->message - length, "%.200s%.1500s", first, second);
}

static void describe(const outcome *tried, fh_status *status)
{
    char sizes[128];
    if (tried->couplings)
        snprintf(sizes, sizeof sizes, "%" PRIu64 " sites, %" PRIu64 " edges, ΣJ = %.10g",
                 tried->couplings->sites, tried->couplings->count, fh_couplings_total(tried->couplings));
    append(status, "\n  --couplings-format ", tried->reading.format);
    append(status, ": ", tried->couplings ? sizes : tried->status.message);
}

/* Wrong counts can pass for an edge to the highest site. That is likely only if no site is skipped to reach
 * it. */
static bool rivals(outcome *chosen, const outcome *other)
{
    if (other->couplings)
        return !fh_couplings_equal(chosen->couplings, other->couplings);
    const fh_declaration *declared = &other->rows.declared;
    if (other->rows.found.miscounted &&
        declared->pairs_listed == FH_BOTH_WAYS) /* such symmetry is no accident */
        return true;
    if (other->rows.found.miscounted && declared->edges == declared->sites + 1 && !chosen->reading.doubts)
        fh_doubt(&chosen->reading,
                 "line %zu was read as an edge; --couplings-format edges confirms that, and %s "
                 "takes it for counts, which the rest contradicts",
                 declared->line, other->reading.format);
    return other->rows.found.miscounted && declared->edges > declared->sites + 1 &&
           !chosen->rows.declared.line;
}

/* NULL unless exactly one reading stands. */
static outcome *choose(outcome *tried, size_t count, fh_status *status)
{
    outcome *chosen = NULL;
    for (size_t n = count; n-- > 0;) {
        chosen = tried[n].couplings ? &tried[n] : chosen;
        if (tried[n].status.code == FH_FAILED || (count == 1 && !chosen)) {
            fh_status_set(status, tried[n].status.code, "%s", tried[n].status.message);
            return NULL;
        }
    }
    for (size_t n = 0; chosen && n < count; n++)
        if (&tried[n] != chosen && rivals(chosen, &tried[n])) {
            fh_status_set(status, FH_BAD_INPUT,
                          "%s can be read in two ways; choose one:", chosen->rows.source);
            describe(chosen, status);
            describe(&tried[n], status);
            return NULL;
        }
    if (!chosen)
        fh_status_set(status, FH_BAD_INPUT,
                      "%s has a fault in each format that it could have:", tried->rows.source);
    for (size_t n = 0; !chosen && n < count; n++)
        describe(&tried[n], status);
    return chosen;
}

fh_couplings *fh_import(fh_rows *rows, const char *format, fh_reading *reading, fh_status *status)
{
    const fh_format *candidate[FH_FORMATS] = {NULL};
    for (size_t n = 0; format && n < FH_FORMATS; n++)
        candidate[0] = strcmp(format, fh_formats[n]->name) == 0 ? fh_formats[n] : candidate[0];
    format = candidate[0] ? format : NULL;
    fh_reader reader = {.format_given = format};
    size_t count = 0;
    if (fh_lines_open(&reader.lines, rows->source, &reader.status) && count_rows(&reader) &&
        (format || fh_check_not_foreign(&reader))) {
        fh_find_table(&reader, candidate[0] == &fh_named_format);
        count = format ? 1 : fh_formats_that_fit(&reader, candidate);
    }
    if (reader.status.code != FH_OK) {
        fh_status_set(status, reader.status.code, "%s", reader.status.message);
        count = 0;
    }
    outcome tried[FH_FORMATS];
    for (size_t n = 0; n < count; n++)
        tried[n] = attempt(&reader, candidate[n], rows);
    fh_lines_close(&reader.lines);
    fh_cells_free(&reader.row);
    fh_cells_free(&reader.table.header);
    const outcome *chosen = count ? choose(tried, count, status) : NULL;
    for (size_t n = 0; n < count; n++)
        if (&tried[n] != chosen)
            free(tried[n].couplings);
    if (!chosen)
        return NULL;
    *rows = chosen->rows;
    *reading = chosen->reading;
    return chosen->couplings;
}

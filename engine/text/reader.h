/* What the readers of all formats share. A function that returns false has filled in the status, unless the
 * file has merely ended. */
#pragma once

#include "model/couplings.h"
#include "text/cells.h"
#include "text/labels.h"
#include "text/lines.h"

enum { FH_MOST_DOUBTS = 4 };

/* What the user is to be told of a file. */
typedef struct {
    const char *format;
    char columns[256]; /* the names of those that were used, if a header chose them */
    int doubts;
    char doubt[FH_MOST_DOUBTS][320]; /* each names another reading, and how to get it */
} fh_reading;

/* Where the rows begin in a file that is a table, below any title and header. */
typedef struct {
    size_t first_line, rows;
    fh_cells header;
    bool header_indented; /* and the rows not */
    fh_spacing spacing;
    size_t lookalike_line; /* of a title that could also be a row, or 0 */
} fh_table;

/* One attempt to read the file in some format. */
typedef struct {
    fh_rows rows;
    fh_reading reading;
    fh_labels labels;
    size_t line_with_strength, line_without;
    bool decimal_point, decimal_comma;
} fh_attempt;

typedef struct {
    fh_lines lines;
    fh_status status;
    bool format_given;   /* by the user */
    size_t rows_in_file; /* lines other than blank ones and comments */
    fh_table table;
    fh_spacing spacing;
    fh_cells row;
    fh_attempt attempt;
} fh_reader;

typedef enum {
    FH_UNFIT,
    FH_POSSIBLE, /* it must be tried beside the others */
    FH_MARKED    /* the file says what it is */
} fh_fit;

/* Both functions start at the top of the file. A format without `fit` is never guessed. */
typedef struct {
    const char *name;
    fh_fit (*fit)(fh_reader *reader);
    bool (*read)(fh_reader *reader);
} fh_format;

void fh_reader_rewind(fh_reader *reader, fh_spacing spacing);

/* These move on to the next line, the next that has cells, or the next above the first row of numbers. */
bool fh_next_line(fh_reader *reader);
bool fh_next_row(fh_reader *reader);
bool fh_next_in_preamble(fh_reader *reader);

/* Splits the current line anew, from some point of it. */
bool fh_split_from(fh_reader *reader, const char *text, fh_cells *cells);

static inline fh_cell fh_column(const fh_reader *reader, size_t column)
{
    return fh_cell_at(&reader->row, column);
}

/* Fails with the current line. */
#define FH_REFUSE(...) (fh_reader_refuse(__VA_ARGS__), false)
void fh_reader_refuse(fh_reader *reader, const char *format, ...) __attribute__((format(printf, 2, 3)));
void fh_doubt(fh_reading *reading, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Counts in the current line, which are checked against the limits at once. */
bool fh_declare_sites(fh_reader *reader, fh_cell sites);
bool fh_declare_edges(fh_reader *reader, fh_cell edges);

/* An empty `strength` is 1 if no row of the file has one. Sites are names if the rows are `named`. */
bool fh_add_edge(fh_reader *reader, fh_cell i, fh_cell j, fh_cell strength);

/* For the values that a format implies. */
static inline fh_cell fh_number(double value)
{
    return (fh_cell){.text = "number", .value = value, .numeric = true};
}

/* A line cut into cells, without its comment. Blanks may repeat, but two other separators in a row enclose an
 * empty cell. Empty cells at the end do not count. Quotes and brackets hold a cell together. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *text;
    double value;
    bool numeric, quoted;
} fh_cell;

typedef enum {
    FH_BLANKS_SEPARATE,
    FH_WORDS_MAY_HAVE_BLANKS, /* in a line that has words and another separator, only that one separates */
    FH_TABS_ARE_COUNTED       /* also in a line of numbers, if it has tabs */
} fh_spacing;

typedef struct {
    fh_cell *cell;
    size_t count;
    size_t filled, numbers; /* cells that are not empty, and those of them that are numbers */
    char delimiter;         /* that which separated them, or 0 if blanks did */
    char expected;          /* set by the caller: the delimiter to prefer, in a line that has several */
    char *text;
    size_t cell_room, text_room;
} fh_cells;

/* Start from all zeros. False if memory runs out. */
bool fh_cells_split(fh_cells *cells, const char *line, fh_spacing spacing);
void fh_cells_free(fh_cells *cells);

/* Beyond the last cell come empty ones. */
static inline fh_cell fh_cell_at(const fh_cells *cells, size_t column)
{
    return column < cells->count ? cells->cell[column] : (fh_cell){.text = ""};
}

/* A number may have a decimal comma, or Fortran's exponent D. */
fh_cell fh_cell_of(const char *text);

/* 0, 1, 2, ... */
bool fh_cell_is_whole(fh_cell cell);

/* Whether the text is one of some words that spaces separate, in either case. */
bool fh_is_one_of(const char *text, const char *words);

/* What spreadsheets and R write in a cell that has no value. */
bool fh_marks_a_gap(const char *text);

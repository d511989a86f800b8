/* Files that are a table: a title, a header that names the columns, and rows. */
#pragma once

#include "text/reader.h"

/* Sets the reader's `table`. If the sites are `named`, no row is taken for a title because it has words. */
void fh_find_table(fh_reader *reader, bool named);

/* Goes to the first row. False if there is none. */
bool fh_enter_table(fh_reader *reader);

/* Whether the cells from `first` on are 0, 1, 2, ..., as pandas names columns by default. */
bool fh_numbers_the_columns(const fh_cells *row, size_t first);

typedef enum {
    FH_UNKNOWN_COLUMN,
    FH_SITE_COLUMN,
    FH_NEIGHBOUR_COLUMN,
    FH_STRENGTH_COLUMN,
    FH_DOUBTFUL_COLUMN, /* such as a distance, which may or may not be meant as J */
    FH_REMARK_COLUMN    /* such as an id or a label */
} fh_column_role;

fh_column_role fh_role_of(const char *name);

/* Whether the row has no numbers, and two names of sites. */
bool fh_names_sites(const fh_cells *row);

/* Whether it names a site, and then only neighbours, two or more. */
bool fh_names_neighbours(const fh_cells *row);

/* As a and b do, or x1 and x2. */
bool fh_names_form_a_pair(const char *first, const char *second);

static const size_t FH_NO_COLUMN = SIZE_MAX;

typedef struct {
    size_t i, j, strength;
    bool from_header;
    bool strength_named; /* as such, and not just left over */
} fh_columns;

/* The columns for the current row, which is the first. Its first `skipped` cells are no part of the table. */
bool fh_choose_columns(fh_reader *reader, size_t skipped, bool wants_strength, fh_columns *columns);

/* The cells from `first_cell` on are the J between `site` and the sites from `first_site` on. */
bool fh_add_matrix_row(fh_reader *reader, size_t site, size_t first_cell, size_t first_site);

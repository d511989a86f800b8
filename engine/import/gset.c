/* Gset and Biq Mac: the numbers of sites and of edges, then rows of i j J. */
#include "text/table.h"

/* The size of a sparse matrix gives the sites twice. */
static bool is_counts(const fh_cells *row)
{
    const bool twice = row->count == 3 && row->cell[0].value == row->cell[1].value;
    return (row->count == 2 || twice) && fh_cell_is_whole(row->cell[0]) && row->cell[0].value > 1 &&
           fh_cell_is_whole(row->cell[row->count - 1]) && row->cell[row->count - 1].value > 0;
}

static fh_fit fit(fh_reader *reader)
{
    const bool counts = fh_enter_table(reader) && is_counts(&reader->row) && reader->table.rows > 1;
    return counts && !fh_names_sites(&reader->table.header) ? FH_POSSIBLE : FH_UNFIT;
}

static bool read_gset(fh_reader *reader)
{
    reader->attempt.rows.declared = (fh_declaration){.counts_rows = true, .counts_pairs = true};
    if (!fh_enter_table(reader) || !is_counts(&reader->row))
        return FH_REFUSE(reader, "expected the numbers of sites and of edges");
    if (!fh_declare_sites(reader, fh_column(reader, 0)) ||
        !fh_declare_edges(reader, fh_column(reader, reader->row.count - 1)))
        return false;
    while (fh_next_row(reader)) {
        if (reader->row.count > 3)
            return FH_REFUSE(reader, "expected the two or three numbers i j J");
        if (!fh_add_edge(reader, fh_column(reader, 0), fh_column(reader, 1), fh_column(reader, 2)))
            return false;
    }
    return true;
}

const fh_format fh_gset_format = {"gset", fit, read_gset};

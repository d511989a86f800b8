/* Matrix Market: "%%MatrixMarket matrix LAYOUT FIELD SYMMETRY", the size, and then the entries. */
#include <string.h>

#include "text/reader.h"

/* Leaves the words of the banner in the row. */
static bool find_banner(fh_reader *reader)
{
    while (fh_next_in_preamble(reader)) {
        const char *text = reader->lines.text + strspn(reader->lines.text, " \t\""),
                   *words = text + strspn(text, "%");
        if (words > text && fh_split_from(reader, words, &reader->row) &&
            fh_is_one_of(fh_column(reader, 0).text, "MatrixMarket") && reader->row.count > 1)
            return true;
    }
    return false;
}

static fh_fit fit(fh_reader *reader)
{
    return find_banner(reader) ? FH_MARKED : FH_UNFIT;
}

static bool read_coordinates(fh_reader *reader, bool pattern)
{
    reader->attempt.rows.declared.counts_rows = true;
    if (!fh_declare_edges(reader, fh_column(reader, 2)))
        return false;
    while (fh_next_row(reader)) {
        if (reader->row.count != (pattern ? 2 : 3))
            return FH_REFUSE(reader, pattern ? "a pattern has only the numbers i j"
                                             : "J is missing, or followed by more");
        if (!fh_add_edge(reader, fh_column(reader, 0), fh_column(reader, 1), fh_column(reader, 2)))
            return false;
    }
    return true;
}

/* Column by column, and for a symmetric matrix from the diagonal down. */
static bool read_array(fh_reader *reader, bool symmetric)
{
    const fh_declaration *declared = &reader->attempt.rows.declared;
    uint32_t i = 1, j = 1;
    while (fh_next_row(reader)) {
        /* A line has one entry, so a comma in it is decimal. */
        const fh_cell entry = reader->row.count == 1 ? fh_column(reader, 0) : fh_cell_of(reader->lines.text);
        if (j > declared->sites || !entry.numeric)
            return FH_REFUSE(reader, "expected one number of the matrix that line %zu declares",
                             declared->line);
        if (entry.value != 0 && !fh_add_edge(reader, fh_number(i), fh_number(j), entry))
            return false;
        if (++i > declared->sites) {
            j++;
            i = symmetric ? j : 1;
        }
    }
    return j > declared->sites ||
           FH_REFUSE(reader, "the file ends in column %u of the matrix that line %zu declares", j,
                     declared->line);
}

static bool read_matrix_market(fh_reader *reader)
{
    if (!find_banner(reader) || !fh_is_one_of(fh_column(reader, 1).text, "matrix") ||
        !fh_is_one_of(fh_column(reader, 2).text, "coordinate array"))
        return FH_REFUSE(reader, "expected the banner %%%%MatrixMarket matrix, then coordinate or array");
    if (!fh_is_one_of(fh_column(reader, 3).text, "real double integer unsigned-integer pattern") ||
        !fh_is_one_of(fh_column(reader, 4).text, "general symmetric hermitian"))
        return FH_REFUSE(reader,
                         "couplings need a real, integer or pattern matrix that is general or symmetric");
    const bool array = fh_is_one_of(fh_column(reader, 2).text, "array");
    const bool pattern = fh_is_one_of(fh_column(reader, 3).text, "pattern");
    const bool general = fh_is_one_of(fh_column(reader, 4).text, "general");
    reader->attempt.rows.declared = (fh_declaration){
        .from_one = true, .pairs_listed = general ? FH_BOTH_WAYS_OR_TRIANGLE : FH_EITHER_WAY};
    if (!fh_next_row(reader) || !fh_cell_is_whole(fh_column(reader, 1)) ||
        fh_column(reader, 0).value != fh_column(reader, 1).value)
        return FH_REFUSE(reader, "expected the size of a square matrix");
    return fh_declare_sites(reader, fh_column(reader, 0)) &&
           (array ? read_array(reader, !general) : read_coordinates(reader, pattern));
}

const fh_format fh_matrix_market_format = {"matrix-market", fit, read_matrix_market};

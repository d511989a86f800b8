/* A dense square matrix, as numpy.savetxt writes it, or with the labels of pandas, R and Gephi. */
#include "text/table.h"

typedef struct {
    size_t size, rows_left;
    bool labelled; /* each row begins with its label */
} shape;

/* pandas counts them from 0, and R from 1, perhaps in quotes. */
static bool labels_the_columns(const fh_cells *row)
{
    bool from_one = true, quoted = true;
    for (size_t c = 0; c < row->count; c++) {
        from_one &= row->cell[c].value == (double)(c + 1);
        quoted &= row->cell[c].quoted;
    }
    return from_one || quoted || fh_numbers_the_columns(row, 0);
}

/* Goes to the first row of entries, and leaves the labels of the columns in `header`. */
static bool enter(fh_reader *reader, fh_cells *header, shape *found)
{
    const fh_cells *row = &reader->row;
    fh_reader_rewind(reader, FH_WORDS_MAY_HAVE_BLANKS);
    for (size_t above = 0; above < 100 && fh_next_row(reader); above++) {
        const fh_cell first = fh_column(reader, 0);
        const size_t left = reader->rows_in_file - above;
        const bool entries = *first.text && row->count > 1 &&
                             row->numbers - first.numeric + 1 == row->filled &&
                             !(row->count + 1 == left && labels_the_columns(row));
        const bool labelled = row->count == left + 1 && (!first.numeric || above > 0);
        if (entries && (first.numeric || labelled)) {
            *found = (shape){row->count - labelled, left, labelled};
            return true;
        }
        if (!fh_split_from(reader, reader->lines.text, header))
            return false;
    }
    return false;
}

static fh_fit fit(fh_reader *reader)
{
    fh_cells header = {0};
    shape found;
    const bool entered = enter(reader, &header, &found) && !fh_names_sites(&header);
    fh_cells_free(&header);
    if (!entered)
        return FH_UNFIT;
    const bool square = found.size == found.rows_left,
               zero_corner = fh_column(reader, found.labelled).value == 0;
    return (found.size > 3 ? square || zero_corner : square && zero_corner) ? FH_POSSIBLE : FH_UNFIT;
}

/* Rows in another order than the columns would couple the wrong sites. */
static bool check_label(fh_reader *reader, size_t site, size_t labelled_columns)
{
    uint32_t column;
    return !fh_labels_number(&reader->attempt.labels, fh_column(reader, 0).text, &column) ||
           column >= labelled_columns || column + 1 == site ||
           FH_REFUSE(reader, "this is row %zu, but its label is that of column %u; sort them alike", site,
                     column + 1);
}

bool fh_add_matrix_row(fh_reader *reader, size_t site, size_t first_cell, size_t first_site)
{
    for (size_t c = first_cell; c < reader->row.count; c++) {
        const fh_cell entry = fh_column(reader, c);
        if (!*entry.text)
            return FH_REFUSE(reader, "J is missing in column %zu; write 0 for no coupling", c + 1);
        if (!(entry.numeric && entry.value == 0) &&
            !fh_add_edge(reader, fh_number((double)site), fh_number((double)(first_site + c - first_cell)),
                         entry))
            return false;
    }
    return true;
}

static bool read_entries(fh_reader *reader, const fh_cells *header, shape found)
{
    uint32_t unused;
    for (size_t c = header->count - found.size; header->count - found.size <= 1 && c < header->count; c++)
        fh_labels_number(&reader->attempt.labels, header->cell[c].text, &unused);
    const size_t labelled_columns = reader->attempt.labels.count == found.size ? found.size : 0;
    size_t site = 0;
    do {
        if (reader->row.count - found.labelled != found.size)
            return FH_REFUSE(reader, "the row has %zu entries, and the first has %zu",
                             reader->row.count - found.labelled, found.size);
        if (++site > found.size)
            break;
        if ((found.labelled && !check_label(reader, site, labelled_columns)) ||
            !fh_add_matrix_row(reader, site, found.labelled, 1))
            return false;
    } while (fh_next_row(reader));
    return site == found.size || FH_REFUSE(reader, "a matrix of %zu columns needs as many rows, not %zu",
                                           found.size, found.rows_left);
}

static bool read_matrix(fh_reader *reader)
{
    fh_cells header = {0};
    shape found;
    reader->attempt.rows.declared.pairs_listed = FH_BOTH_WAYS_OR_TRIANGLE;
    const bool ok =
        (enter(reader, &header, &found) || FH_REFUSE(reader, "expected a square matrix of numbers")) &&
        fh_declare_sites(reader, fh_number((double)found.size)) && read_entries(reader, &header, found);
    fh_cells_free(&header);
    return ok;
}

const fh_format fh_matrix_format = {"matrix", fit, read_matrix};

/* Tables with one edge in each row, as spreadsheets, pandas, R and Gephi save them. */
#include <string.h>

#include "base/numeric.h"
#include "text/table.h"

/* Without a header that accounts for them, further cells can only be remarks in words. */
static bool check_width(fh_reader *reader, const fh_columns *columns, size_t width)
{
    const fh_cells *row = &reader->row, *header = &reader->table.header;
    bool remarks = header->count > 3 || header->delimiter;
    for (size_t c = width; c < row->count; c++)
        remarks &= !row->cell[c].numeric;
    if (row->count > width && !remarks)
        return FH_REFUSE(reader,
                         "expected the two or three numbers i j J; for more columns add a header that names "
                         "them, or choose --couplings-format indexed, pairs or neighbours");
    const bool optional = width <= columns->i + 3 && columns->strength > columns->j;
    return columns->strength == FH_NO_COLUMN || optional || *fh_column(reader, columns->strength).text ||
           FH_REFUSE(reader, "J is missing");
}

static void doubt_first_row(fh_reader *reader, bool first_names_recur)
{
    fh_attempt *attempt = &reader->attempt;
    if (reader->table.lookalike_line)
        fh_doubt(&attempt->reading,
                 "line %zu was read as a title; put # before it, or if it has sites, use "
                 "--couplings-format named or neighbours",
                 reader->table.lookalike_line);
    if (attempt->rows.named && !first_names_recur && !reader->table.header.count &&
        !attempt->line_with_strength)
        fh_doubt(&attempt->reading,
                 "line %zu was read as an edge, but its names are in no other row; if it is a "
                 "header, put # before it",
                 reader->table.first_line);
}

static bool names_two_sites(const fh_cells *header)
{
    return fh_names_sites(header) || fh_names_form_a_pair(header->cell[0].text, header->cell[1].text);
}

/* What the rows say of the first one, and of their first column. */
typedef struct {
    bool could_name_columns; /* as 0, 1, 2 from pandas does */
    bool zero_recurs, all_have_decimals, first_column_rises;
    double last_in_first_column;
} evidence;

static void weigh_row(const fh_reader *reader, bool first, evidence *seen)
{
    const fh_cell lead = fh_column(reader, 0);
    if (first) {
        *seen = (evidence){!reader->table.header.count && fh_numbers_the_columns(&reader->row, 0) &&
                               !strchr(reader->lines.text, '.'),
                           !strpbrk(reader->lines.text, ",;\t"), reader->row.count == 3, true, lead.value};
        return;
    }
    seen->zero_recurs |= lead.value == 0 || fh_column(reader, 1).value == 0;
    seen->all_have_decimals &= strchr(fh_column(reader, 2).text, '.') != NULL;
    seen->first_column_rises &= lead.numeric && lead.value > seen->last_in_first_column;
    seen->last_in_first_column = lead.value;
}

static void doubt_layout(fh_reader *reader, const fh_columns *columns, const evidence *seen)
{
    const fh_cells *header = &reader->table.header;
    fh_reading *reading = &reader->attempt.reading;
    if (reader->attempt.rows.count < 4)
        return;
    if (seen->could_name_columns && (!seen->zero_recurs || seen->all_have_decimals))
        fh_doubt(
            reading,
            "line %zu was read as an edge, but pandas names columns so; if it is a header, put # before it, "
            "and otherwise --couplings-format edges confirms it",
            reader->table.first_line);
    if (columns->i == 0 && header->count == 2 && reader->attempt.line_with_strength &&
        seen->first_column_rises && names_two_sites(header))
        fh_doubt(reading,
                 "the three columns were read as i j J, but the header names two; --couplings-format edges "
                 "confirms that, and indexed takes the first for the row's number");
}

static bool read_rows(fh_reader *reader, const fh_columns *columns, size_t width)
{
    fh_rows *rows = &reader->attempt.rows;
    rows->named |= !fh_column(reader, columns->i).numeric && !fh_column(reader, columns->j).numeric;
    const size_t margin = *fh_column(reader, 0).text ? 0 : columns->i;
    const double first_strength = fh_column(reader, columns->strength).value;
    bool counts_rows = !columns->strength_named && first_strength <= 1, first_names_recur = false;
    evidence seen = {0};
    do {
        weigh_row(reader, rows->count == 0, &seen);
        const fh_cell strength = fh_column(reader, columns->strength);
        counts_rows &= strength.value == first_strength + (double)rows->count;
        if (!columns->from_header && margin > 0 && *fh_column(reader, margin - 1).text)
            return FH_REFUSE(reader, "a site is missing in line %zu, or this row is shifted",
                             reader->table.first_line);
        if (!check_width(reader, columns, width) ||
            !fh_add_edge(reader, fh_column(reader, columns->i), fh_column(reader, columns->j), strength))
            return false;
        first_names_recur |= rows->count > 1 && rows->row[rows->count - 1].edge.i < 2;
    } while (fh_next_row(reader));
    if (counts_rows && rows->count > 2 && columns->strength < columns->i && !reader->format_given)
        return FH_FAIL(&reader->status, FH_BAD_INPUT,
                       "%s: the first column could be J or count the rows; choose "
                       "--couplings-format strength-first or indexed",
                       rows->source);
    if (counts_rows && rows->count > 4 && !reader->format_given)
        fh_doubt(&reader->attempt.reading,
                 "the column that was read as J counts the rows; --couplings-format edges "
                 "confirms it, and pairs sets J = 1");
    if (!reader->format_given) {
        doubt_first_row(reader, first_names_recur);
        doubt_layout(reader, columns, &seen);
    }
    return true;
}

static bool read_table(fh_reader *reader, size_t skipped, bool wants_strength)
{
    fh_columns columns;
    if (!fh_enter_table(reader))
        return true;
    if (!fh_choose_columns(reader, skipped, wants_strength, &columns))
        return false;
    const size_t named = FH_MAX(reader->table.header.count, reader->row.count);
    return read_rows(reader, &columns,
                     !wants_strength       ? SIZE_MAX
                     : columns.from_header ? named
                                           : columns.i + 3);
}

static bool read_edges(fh_reader *reader)
{
    return read_table(reader, 0, true);
}

static bool read_named(fh_reader *reader)
{
    reader->attempt.rows.named = true;
    return read_edges(reader);
}

static bool read_pairs(fh_reader *reader)
{
    return read_table(reader, 0, false);
}

static bool read_indexed(fh_reader *reader)
{
    return read_table(reader, 1, true);
}

static bool read_strength_first(fh_reader *reader)
{
    return !fh_enter_table(reader) || read_rows(reader, &(fh_columns){.i = 1, .j = 2}, 3);
}

/* pandas and R leave the name of the index empty, which with blanks between the cells indents the header. R's
 * write.table leaves it out. It is known by its quotes, or by its own names for columns. */
static bool has_index(fh_reader *reader)
{
    const fh_cells *header = &reader->table.header;
    if (!fh_enter_table(reader) || header->count < 2 || !*fh_column(reader, 0).text)
        return false;
    if (header->count + 1 == reader->row.count)
        return (reader->table.header_indented &&
                (names_two_sites(header) || fh_numbers_the_columns(header, 0))) ||
               (strcmp(header->cell[0].text, "V1") == 0 && strcmp(header->cell[1].text, "V2") == 0) ||
               (header->cell[0].quoted && fh_column(reader, 0).quoted && !fh_column(reader, 2).quoted);
    return header->count >= reader->row.count &&
           (header->count > 2 || fh_role_of(header->cell[1].text) == FH_SITE_COLUMN) &&
           !*header->cell[0].text && *header->cell[1].text;
}

static fh_fit fit_edges(fh_reader *reader)
{
    return has_index(reader) ? FH_UNFIT : FH_POSSIBLE;
}

static fh_fit fit_indexed(fh_reader *reader)
{
    if (has_index(reader))
        return FH_POSSIBLE;
    if (reader->table.header.count + 1 != reader->row.count || !fh_names_sites(&reader->table.header))
        return FH_UNFIT;
    const double first = fh_column(reader, 0).value;
    for (int n = 1; n < 100 && fh_next_row(reader); n++)
        if (fh_column(reader, 0).value != first + n)
            return FH_UNFIT;
    return FH_POSSIBLE;
}

static fh_fit fit_strength_first(fh_reader *reader)
{
    const fh_cells *header = &reader->table.header;
    if (header->count != 3 || !fh_enter_table(reader) || reader->row.count != 3)
        return FH_UNFIT;
    const char *first = header->cell[0].text, *second = header->cell[1].text;
    const bool sites_last = fh_names_sites(header) || fh_names_form_a_pair(second, header->cell[2].text);
    return sites_last && fh_role_of(first) == FH_UNKNOWN_COLUMN && !fh_names_form_a_pair(first, second)
               ? FH_POSSIBLE
               : FH_UNFIT;
}

const fh_format fh_edges_format = {"edges", fit_edges, read_edges};
const fh_format fh_named_format = {"named", NULL, read_named};
const fh_format fh_pairs_format = {"pairs", NULL, read_pairs};
const fh_format fh_indexed_format = {"indexed", fit_indexed, read_indexed};
const fh_format fh_strength_first_format = {"strength-first", fit_strength_first, read_strength_first};

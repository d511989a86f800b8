/* Each row is a site and then its neighbours, with J = 1. networkx calls that an adjacency list. */
#include <string.h>

#include "text/table.h"

static bool is_marked(fh_reader *reader)
{
    fh_reader_rewind(reader, FH_BLANKS_SEPARATE);
    /* networkx writes the command, the time and the name of the graph, in three comments. */
    const bool by_networkx = fh_next_line(reader) && reader->lines.text[0] == '#' && fh_next_line(reader) &&
                             strncmp(reader->lines.text, "# GMT ", 6) == 0;
    return by_networkx || fh_names_neighbours(&reader->table.header);
}

static fh_fit fit(fh_reader *reader)
{
    if (is_marked(reader))
        return FH_MARKED;
    if (!fh_enter_table(reader))
        return FH_UNFIT;
    const double first = fh_column(reader, 0).value;
    bool only_pairs = true;
    int rows = 0;
    do {
        only_pairs &= reader->row.count == 2;
        for (size_t c = 0; c < reader->row.count; c++)
            if (!fh_cell_is_whole(fh_column(reader, c)) ||
                (fh_column(reader, c).value == first + rows) != (c == 0))
                return FH_UNFIT;
    } while (++rows < 100 && fh_next_row(reader));
    return only_pairs || rows < 3 ? FH_UNFIT : FH_POSSIBLE;
}

static bool read_neighbours(fh_reader *reader)
{
    fh_rows *rows = &reader->attempt.rows;
    /* With nothing else to go by, it takes every neighbour's naming the site in turn. */
    rows->declared.pairs_listed = reader->format_given || is_marked(reader) ? FH_EITHER_WAY : FH_BOTH_WAYS;
    bool more = fh_enter_table(reader);
    rows->named = !fh_column(reader, 0).numeric;
    if (rows->named &&
        !fh_names_neighbours(&reader->table.header)) { /* no title can be told from such rows */
        fh_reader_rewind(reader, FH_WORDS_MAY_HAVE_BLANKS);
        more = fh_next_row(reader);
    }
    for (; more; more = fh_next_row(reader)) {
        const fh_cell site = fh_column(reader, 0);
        if (reader->row.filled == 1 && !fh_add_edge(reader, site, site, fh_number(0)))
            return false;
        for (size_t c = 1; c < reader->row.count; c++) {
            const fh_cell neighbour = fh_column(reader, c);
            const bool absent =
                !*neighbour.text || (neighbour.numeric && neighbour.value == -1); /* at a boundary */
            if (!fh_add_edge(reader, site, absent ? site : neighbour, fh_number(!absent)))
                return false;
        }
    }
    return true;
}

const fh_format fh_neighbours_format = {"neighbours", fit, read_neighbours};

/* METIS: "SITES EDGES [FLAGS [WEIGHTS]]", then a line of neighbours for each site. The three digits of FLAGS
 * say whether a line begins with a size, whether WEIGHTS follow, and whether a neighbour has a J. */
#include <string.h>

#include "text/table.h"

static bool is_header(const fh_cells *row)
{
    for (size_t c = 0; c < row->count; c++)
        if (!fh_cell_is_whole(row->cell[c]))
            return false;
    const double flags = fh_cell_at(row, 2).value;
    return row->count >= 2 && row->count <= 4 && flags <= 111 && (int)flags % 10 <= 1 &&
           (int)flags / 10 % 10 <= 1 && fh_cell_at(row, 3).value < 1e6;
}

static fh_fit fit(fh_reader *reader)
{
    if (!fh_enter_table(reader) || !is_header(&reader->row) || fh_names_sites(&reader->table.header))
        return FH_UNFIT;
    /* The counts need only be roughly right, so that wrong ones get their own message. */
    const double sites = fh_column(reader, 0).value, edges = fh_column(reader, 1).value;
    if (sites < 2 || edges < 1 || edges > sites * sites || (double)reader->table.rows > 2 * sites)
        return FH_UNFIT;
    const bool plain = fh_column(reader, 2).value == 0;
    return fh_next_row(reader) && (!plain || fh_cell_is_whole(fh_column(reader, reader->row.count - 1)))
               ? FH_POSSIBLE
               : FH_UNFIT;
}

static bool take_neighbours(fh_reader *reader, uint32_t site, size_t first, bool weighted)
{
    if (reader->row.count < first)
        return FH_REFUSE(reader, "expected %zu numbers for the site itself", first);
    for (size_t c = first; c < reader->row.count; c += 1 + weighted) {
        const fh_cell strength = weighted ? fh_column(reader, c + 1) : fh_number(1);
        if (!*strength.text)
            return FH_REFUSE(reader, "J is missing");
        if (!fh_add_edge(reader, fh_number(site), fh_column(reader, c), strength))
            return false;
    }
    return true;
}

static bool read_metis(fh_reader *reader)
{
    fh_declaration *declared = &reader->attempt.rows.declared;
    *declared = (fh_declaration){.from_one = true, .counts_pairs = true, .pairs_listed = FH_BOTH_WAYS};
    if (!fh_enter_table(reader) || !is_header(&reader->row))
        return FH_REFUSE(reader, "expected the numbers of sites and edges, and perhaps flags such as 001");
    if (!fh_declare_sites(reader, fh_column(reader, 0)) || !fh_declare_edges(reader, fh_column(reader, 1)))
        return false;
    const size_t flags = (size_t)fh_column(reader, 2).value, weights = (size_t)fh_column(reader, 3).value;
    const size_t first = flags / 100 + flags / 10 % 10 * (weights ? weights : 1);
    /* A blank line is a site with no edge, unless there are enough lines without it. */
    const bool blanks_count = reader->table.rows <= declared->sites;
    uint32_t site = 0;
    while (fh_next_line(reader)) {
        const bool blank = !reader->lines.text[strspn(reader->lines.text, " \t,;")];
        if (reader->row.count == 0 && !(blank && blanks_count && site < declared->sites))
            continue;
        if (++site > declared->sites)
            return FH_REFUSE(reader, "line %zu declares only %u sites", declared->line, site - 1);
        if (!take_neighbours(reader, site, first, flags % 10))
            return false;
    }
    return site == declared->sites ||
           FH_REFUSE(reader, "the file ends after %u sites, but line %zu declares %zu", site, declared->line,
                     (size_t)declared->sites);
}

const fh_format fh_metis_format = {"metis", fit, read_metis};

/* KONECT: "% STRUCTURE WEIGHTS", perhaps "% EDGES SITES SITES", then rows of i j [J [time]]. In a bipartite
 * network each column has its own numbering, and we put the second's sites after the first's. */
#include <math.h>
#include <string.h>

#include "text/table.h"

static bool split_comment(fh_reader *reader)
{
    const char *text = reader->lines.text + strspn(reader->lines.text, " \t");
    return *text == '%' && fh_split_from(reader, text + strspn(text, "%,; \t"), &reader->row);
}

static fh_fit fit(fh_reader *reader)
{
    while (fh_next_in_preamble(reader))
        if (split_comment(reader) && fh_is_one_of(fh_column(reader, 0).text, "sym asym bip") &&
            fh_is_one_of(fh_column(reader, 1).text,
                         "unweighted positive posweighted signed multisigned weighted "
                         "multiweighted multiposweighted dynamic"))
            return FH_MARKED;
    return FH_UNFIT;
}

/* `size` is that of each column's numbering. */
static bool read_counts(fh_reader *reader, bool bipartite, double size[2])
{
    while (fh_next_line(reader) && !reader->lines.text[0])
        continue;
    if (!split_comment(reader) || reader->row.count == 0 || reader->row.numbers < reader->row.count)
        return true;
    size[0] = fh_column(reader, 1).value;
    size[1] = fh_column(reader, 2).value;
    reader->attempt.rows.declared.counts_rows = true;
    return fh_declare_edges(reader, fh_column(reader, 0)) &&
           (reader->row.count < 3 ||
            fh_declare_sites(reader, fh_number(bipartite ? size[0] + size[1] : fmax(size[0], size[1]))));
}

static bool read_konect(fh_reader *reader)
{
    if (fit(reader) != FH_MARKED)
        return FH_REFUSE(reader, "expected a comment such as %% sym unweighted above");
    if (fh_is_one_of(fh_column(reader, 1).text, "dynamic"))
        return FH_REFUSE(reader, "edges come and go in a dynamic network; save those of one moment");
    const bool bipartite = fh_is_one_of(fh_column(reader, 0).text, "bip");
    /* These may have several edges between two sites, either in rows of their own or counted in one. */
    reader->attempt.rows.declared.repeats_add =
        fh_is_one_of(fh_column(reader, 1).text, "positive multiweighted multiposweighted multisigned");
    double size[2] = {0, 0};
    if (!read_counts(reader, bipartite, size))
        return false;
    if (bipartite && size[1] == 0)
        for (bool more = fh_enter_table(reader); more; more = fh_next_row(reader))
            size[0] = fmax(size[0], fh_column(reader, 0).value);
    for (bool more = fh_enter_table(reader); more; more = fh_next_row(reader)) {
        const fh_cell i = fh_column(reader, 0);
        fh_cell j = fh_column(reader, 1);
        if (reader->row.count > 4)
            return FH_REFUSE(reader, "expected i j, and perhaps J and a time");
        if (bipartite && i.numeric && j.numeric && (i.value < 1 || j.value < 1 || i.value > size[0]))
            return FH_REFUSE(reader, "each column counts its sites from 1, and the first has %.0f", size[0]);
        j.value += bipartite ? size[0] : 0;
        if (!fh_add_edge(reader, i, j, fh_column(reader, 2)))
            return false;
    }
    return true;
}

const fh_format fh_konect_format = {"konect", fit, read_konect};

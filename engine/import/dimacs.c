/* DIMACS: "p PROBLEM SITES EDGES", then "e i j" or "a i j J". Lines with c are comments. */
#include "text/reader.h"

static fh_fit fit(fh_reader *reader)
{
    while (fh_next_in_preamble(reader))
        if (fh_is_one_of(fh_column(reader, 0).text, "p") && reader->row.count == 4 &&
            reader->row.numbers == 2 && !fh_column(reader, 1).numeric &&
            !fh_is_one_of(fh_column(reader, 1).text, "= :"))
            return FH_MARKED;
    return FH_UNFIT;
}

static bool read_dimacs(fh_reader *reader)
{
    if (fit(reader) != FH_MARKED || fh_is_one_of(fh_column(reader, 1).text, "cnf sat"))
        return FH_REFUSE(reader, "expected the line p edge SITES EDGES");
    /* Files that list both directions count either the lines or the pairs. */
    reader->attempt.rows.declared =
        (fh_declaration){.from_one = true, .counts_rows = true, .counts_pairs = true};
    if (!fh_declare_sites(reader, fh_column(reader, 2)) || !fh_declare_edges(reader, fh_column(reader, 3)))
        return false;
    while (fh_next_row(reader)) {
        const fh_cell kind = fh_column(reader, 0);
        if (fh_is_one_of(kind.text, "c n d v x")) /* the others describe sites, or how the graph was made */
            continue;
        const size_t i = !kind.numeric; /* the PACE challenges leave the letter out */
        if (!(kind.numeric || fh_is_one_of(kind.text, "e a")) || reader->row.count > i + 3)
            return FH_REFUSE(reader, "expected e i j, or e i j J");
        if (!fh_add_edge(reader, fh_column(reader, i), fh_column(reader, i + 1), fh_column(reader, i + 2)))
            return false;
    }
    return true;
}

const fh_format fh_dimacs_format = {"dimacs", fit, read_dimacs};

/* SNAP: a table of edges below the comment "# Nodes: N Edges: M". Its ids may have gaps. */
#include <string.h>

#include "import/formats.h"

/* Leaves the words of that comment in the row. */
static fh_fit fit(fh_reader *reader)
{
    while (fh_next_in_preamble(reader)) {
        const char *counts = reader->row.count == 0 ? strcasestr(reader->lines.text, "Nodes:") : NULL;
        if (counts && fh_split_from(reader, counts, &reader->row) && fh_column(reader, 1).numeric &&
            fh_is_one_of(fh_column(reader, 2).text, "Edges:"))
            return FH_MARKED;
    }
    return FH_UNFIT;
}

static bool read_snap(fh_reader *reader)
{
    reader->attempt.rows.declared =
        (fh_declaration){.ids_have_gaps = true, .counts_rows = true, .counts_pairs = true};
    if (fit(reader) == FH_MARKED &&
        !(fh_declare_sites(reader, fh_column(reader, 1)) && fh_declare_edges(reader, fh_column(reader, 3))))
        return false;
    return (reader->attempt.rows.declared.sites ||
            FH_REFUSE(reader, "expected the comment # Nodes: N Edges: M above; "
                              "without it, use --drop-isolated")) &&
           fh_edges_format.read(reader);
}

const fh_format fh_snap_format = {"snap", fit, read_snap};

/* The table of formats. */
#pragma once

#include "text/reader.h"

extern const fh_format fh_edges_format, fh_named_format, fh_pairs_format, fh_indexed_format,
    fh_strength_first_format, fh_neighbours_format, fh_matrix_format, fh_matrix_market_format,
    fh_pajek_format, fh_dimacs_format, fh_metis_format, fh_gset_format, fh_konect_format, fh_snap_format,
    fh_networkx_format;

enum { FH_FORMATS = 15 };
extern const fh_format *const fh_formats[FH_FORMATS];

/* The one that the file is marked with, or else all that are possible. Returns their number. */
size_t fh_formats_that_fit(fh_reader *reader, const fh_format *candidate[FH_FORMATS]);

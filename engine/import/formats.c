#include "import/formats.h"

/* Of two marks, the earlier counts. */
const fh_format *const fh_formats[FH_FORMATS] = {
    &fh_edges_format,          &fh_named_format,         &fh_pairs_format,    &fh_indexed_format,
    &fh_strength_first_format, &fh_matrix_market_format, &fh_pajek_format,    &fh_dimacs_format,
    &fh_konect_format,         &fh_snap_format,          &fh_networkx_format, &fh_neighbours_format,
    &fh_gset_format,           &fh_metis_format,         &fh_matrix_format};

size_t fh_formats_that_fit(fh_reader *reader, const fh_format *candidate[FH_FORMATS])
{
    size_t count = 0;
    for (size_t n = 0; n < FH_FORMATS; n++) {
        fh_reader_rewind(reader, FH_BLANKS_SEPARATE);
        const fh_fit fit = fh_formats[n]->fit ? fh_formats[n]->fit(reader) : FH_UNFIT;
        if (fit == FH_MARKED) {
            candidate[0] = fh_formats[n];
            return 1;
        }
        if (fit == FH_POSSIBLE)
            candidate[count++] = fh_formats[n];
    }
    return count;
}

/* What the walkers need to go on bit for bit. */
#include <stdlib.h>
#include <string.h>

#include "files/transfer.h"

/* The same `bytes` of every walker, as one array. */
static void transfer_field(fh_file *file, fh_run *run, const char *name, fh_type type, size_t offset,
                           size_t bytes)
{
    const size_t walkers = (size_t)fh_replicas(&run->spec);
    char *rows = calloc(walkers, bytes);
    if (fh_file_require(file, rows, name) && rows) {
        for (size_t w = 0; w < walkers; w++)
            memcpy(rows + w * bytes, (char *)&run->walker[w] + offset, bytes);
        fh_file_array(file, name, type, rows, FH_SHAPE(walkers, type == FH_BYTE ? bytes : bytes / 8), NULL);
        for (size_t w = 0; w < walkers; w++)
            memcpy((char *)&run->walker[w] + offset, rows + w * bytes, bytes);
    }
    free(rows);
}

/* After `head` numbers that start with the sweeps, the sums from `first` up to `end` of each bin. */
static void transfer_sums(fh_file *file, fh_run *run, const char *name, size_t head, size_t first, size_t end)
{
    const size_t walkers = (size_t)fh_replicas(&run->spec), bins = run->blocks.column[FH_SUM_COLUMNS].length,
                 width = end - first, length = head + bins * width;
    const bool stored = head > 0 || fh_file_holds(file, name, true);
    double *rows = calloc(walkers * length + 1, sizeof *rows);
    for (int copied = 0; length > 0 && copied < 2 && fh_file_require(file, rows, name) && rows; copied++) {
        for (size_t n = 0; n < walkers * length; n++) {
            fh_tally *tally = &run->walker[n / length].data.tally;
            const size_t place = n % length, sum = place - head;
            double *own = place == 0 && head > 0 ? &tally->sweeps
                          : place < head ? &tally->passages[(place - 1) / FH_LEVELS][(place - 1) % FH_LEVELS]
                                         : &tally->bin[sum / width][first + sum % width];
            *own = rows[n] = !stored ? NAN : copied ? rows[n] : *own;
        }
        if (stored && !copied)
            fh_file_array(file, name, FH_DOUBLE, rows, FH_SHAPE(walkers, length), NULL);
    }
    free(rows);
}

/* The sums of m^4 and of twists are apart, since early formats lack them. */
static void transfer_tallies(fh_file *file, fh_run *run)
{
    transfer_sums(file, run, "walkers/tally", 1 + FH_LEVELS * FH_LEVELS, 0, FH_SUM_M4);
    transfer_sums(file, run, "walkers/tally_m4", 0, FH_SUM_M4, FH_SUM_TWISTS);
    if (run->scales.twist_area > 0)
        transfer_sums(file, run, "walkers/tally_twists", 0, FH_SUM_TWISTS, FH_SUM_REST);
    if (fh_walks_in_term(&run->scales))
        transfer_sums(file, run, "walkers/tally_rest", 0, FH_SUM_REST, FH_SUMS);
}

/* Each walker must have one replica in each window. */
static void transfer_places(fh_file *file, fh_run *run)
{
    const int64_t walkers = run->spec.learning.walkers, windows = fh_row_length(&run->spec.learning);
    transfer_field(file, run, "walkers/window", FH_INT64, offsetof(fh_walker, window), sizeof(int64_t));
    transfer_field(file, run, "walkers/sides", FH_UINT64, offsetof(fh_walker, data.history.sides),
                   sizeof(fh_sides));
    transfer_field(file, run, "walkers/window_sums", FH_DOUBLE, offsetof(fh_walker, data.tally.window),
                   sizeof run->walker->data.tally.window);
    uint64_t taken[FH_MAX_WALKERS] = {0};
    for (int64_t r = 0; r < walkers * windows; r++) {
        const int64_t window = run->walker[r].window;
        if (fh_file_require(file, window >= 0 && window < windows && !(taken[r % walkers] >> window & 1),
                            "walkers/window"))
            taken[r % walkers] |= UINT64_C(1) << window;
    }
}

void fh_transfer_walkers(fh_file *file, fh_run *run)
{
    const size_t walkers = (size_t)fh_replicas(&run->spec), sites = (size_t)run->scales.sites;
    transfer_field(file, run, "walkers/random", FH_UINT64, offsetof(fh_walker, data.now.random),
                   sizeof(fh_random));
    transfer_field(file, run, "walkers/heading", FH_INT64, offsetof(fh_walker, data.history.heading),
                   sizeof(int64_t));
    transfer_field(file, run, "walkers/sweeps", FH_INT64, offsetof(fh_walker, data.history.sweeps),
                   sizeof(int64_t));
    transfer_field(file, run, "walkers/beta", FH_DOUBLE, offsetof(fh_walker, data.history.beta),
                   sizeof(double));
    transfer_field(file, run, "walkers/climb", FH_BYTE, offsetof(fh_walker, data.history.climb),
                   sizeof(fh_climb));
    if (fh_walks_in_term(&run->scales)) {
        transfer_field(file, run, "walkers/leaps", FH_UINT64, offsetof(fh_walker, data.now.leaps),
                       sizeof(uint64_t));
        transfer_field(file, run, "walkers/anchor", FH_DOUBLE, offsetof(fh_walker, data.history.anchor),
                       sizeof(double));
    }
    transfer_tallies(file, run);
    if (run->blocks.column[FH_BYPRODUCT_COLUMN].length > 0)
        transfer_field(file, run, "walkers/extra", FH_DOUBLE, offsetof(fh_walker, data.tally.byproduct),
                       run->blocks.column[FH_BYPRODUCT_COLUMN].length * sizeof(double));
    if (run->binned.plan.shortest_block > 0)
        transfer_field(file, run, "walkers/binning", FH_UINT64, offsetof(fh_walker, data.binning),
                       offsetof(fh_binning, under_way) +
                           run->blocks.column[FH_SUM_COLUMNS].length * 2 * sizeof(double));
    if (fh_row_length(&run->spec.learning) > 1)
        transfer_places(file, run);
    const fh_spin *spin = fh_spins[run->spec.model.spin];
    const int q = fh_model_q(&run->spec.model);
    fh_file_array(
        file, "walkers/spins", FH_BYTE, run->spins, FH_SHAPE(walkers, sites * spin->bytes(q)),
        "[replica, site]: the last configuration; continuous spins are floats, [replica, component, site]");
    for (size_t w = 0; w < walkers; w++)
        fh_file_require(file, spin->valid(q, run->spins + w * sites * spin->bytes(q), sites),
                        "walkers/spins");
}

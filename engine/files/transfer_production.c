/* The raw data of production. */
#include <stdlib.h>

#include "files/transfer.h"
#include "model/lattice.h"
#include "run/plan.h"

static void transfer_series(fh_file *file, fh_run *run)
{
    const size_t sweeps = (size_t)fh_run_series_length(run), walkers = (size_t)fh_replicas(&run->spec);
    if (sweeps == 0 || !fh_file_ok(file))
        return;
    if (fh_file_reading(file))
        run->series = calloc(sweeps, 2 * walkers * sizeof *run->series);
    if (fh_file_require(file, run->series, "a time series of that length"))
        fh_file_array(file, "production/series", FH_DOUBLE, run->series, FH_SHAPE(sweeps, walkers, 2),
                      "[n, replica]: E and m after (n + 1) series_every sweeps");
}

/* In the order of the blocks' columns: the name, and the meaning. */
static const char *const columns[FH_COLUMNS][2] = {
    {"production/sweeps",
     "the sweeps in each block; block = slot * lanes + lane, and slots are in time order"},
    {"production/passages",
     "[block, a, b]: climbs from level a or below to b or above; 32 levels span the bins"},
    {"production/extra", "[block, n]: the sums for clusters_at, then those for structure_factor"},
    {"production/window_visits", "[block, window]: the sum of the measurements' weights"},
    {"production/window_trips", "[block, window]: the round trips that replicas made across it"},
    {"production/sum_1", "[block, bin]: the sum of the measurements' weights w, which is the histogram"},
    {"production/sum_x", "the sum of w x, where x is E less the bin's centre"},
    {"production/sum_xx", "the sum of w x^2"},
    {"production/sum_m", "the sum of w m, where m is the order parameter"},
    {"production/sum_mm", "the sum of w m^2"},
    {"production/sum_mx", "the sum of w m x"},
    {"production/sum_mmx", "the sum of w m^2 x"},
    {"production/sum_accepted", "the sum of w times the share of the sweep's moves that was accepted"},
    {"production/sum_m4", "the sum of w m^4; NaN in blocks from before format 3"},
    {"production/sum_m4x", "the sum of w m^4 x"},
    {"production/sum_twists", "the sum of w over the sweeps in which the next two were measured"},
    {"production/sum_stiffness",
     "the sum of w d^2E/dangle^2 for a twist between layers, over typical_coupling"},
    {"production/sum_current_squared", "the sum of w (dE/dangle)^2, over the square of typical_coupling"},
    {"production/sum_rest", "the sum of w r, where r T is the rest of the energy, less its baseline"},
    {"production/sum_rest_x", "the sum of w r x"},
    {"production/sum_rest_squared", "the sum of w r^2"},
    {"production/sum_rest_squared_x", "the sum of w r^2 x"}};

/* A file has the user's units. Where single precision cannot hold those, it takes double. */
static void transfer_column(fh_file *file, const fh_block_column *column, int c, size_t rows)
{
    const fh_shape shape = c == FH_PASSAGES_COLUMN
                               ? FH_SHAPE(rows, FH_LEVELS, FH_LEVELS)
                               : FH_SHAPE(rows, c == FH_SWEEPS_COLUMN ? 0 : column->length);
    const bool stored = c < FH_SUM_COLUMNS + FH_SUM_M4 || fh_file_holds(file, columns[c][0], true);
    if (stored && column->length > 0)
        fh_file_array(file, columns[c][0], column->unit == 1 ? FH_ROUNDED : FH_DOUBLE, column->value, shape,
                      columns[c][1]);
    for (size_t n = 0; !stored && n < rows * column->length; n++)
        column->value[n] = NAN;
}

static void transfer_blocks(fh_file *file, fh_run *run, fh_status *status)
{
    fh_blocks *blocks = &run->blocks;
    int64_t used = fh_blocks_slots_used(blocks);
    if (fh_file_reading(file))
        *blocks = fh_blocks_plan(&run->found.ensemble, &run->scales, &run->spec.byproducts, 1);
    fh_file_count(file, "production/lanes", &blocks->lanes, 1, run->spec.learning.walkers);
    fh_file_count(file, "production/slots", &blocks->slots, 2, 1024);
    fh_file_count(file, "production/slots_filled", &blocks->filled, 0, blocks->slots - 1);
    fh_file_count(file, "production/slots_used", &used, blocks->filled, blocks->filled + 1);
    fh_file_count(file, "production/block_length", &blocks->length, 1, INT64_MAX / 2048);
    if (fh_file_ok(file))
        fh_file_count(file, "production/sweeps_per_walker", &run->produced, blocks->filled * blocks->length,
                      (blocks->filled + 1) * blocks->length - 1);
    fh_file_real(file, "production/cpu_seconds", &run->production_seconds);
    if (fh_file_ok(file) && fh_file_reading(file))
        fh_file_require(file, fh_blocks_allocate(blocks, &run->arena, status), "its blocks");
    for (int c = 0; c < FH_COLUMNS && fh_file_ok(file); c++)
        transfer_column(file, &blocks->column[c], c, (size_t)(used * blocks->lanes));
}

static void transfer_plan(fh_file *file, fh_run *run)
{
    if (fh_file_holds(file, "production/axis", true)) {
        fh_file_count(file, "production/axis", &run->plan.axis, 0,
                      fh_cheapest_axis(&run->spec.model, INFINITY));
        fh_file_count(file, "production/measurement_interval", &run->plan.measurement_interval, 1, INT64_MAX);
    } else if (fh_file_ok(file)) {
        run->plan = fh_plan_for(run);
    }
}

/* Production that began in format 1 has no binning. */
static void transfer_binning(fh_file *file, fh_binned *binned)
{
    fh_binning_plan *plan = &binned->plan;
    if (!fh_file_holds(file, "binning", plan->shortest_block > 0))
        return;
    fh_file_count(file, "binning/shortest_block", &plan->shortest_block, 1, INT64_MAX);
    fh_file_count(file, "binning/series", &plan->series, 2, FH_MAX_SERIES);
    fh_file_array(file, "binning/beta", FH_DOUBLE, plan->beta, FH_SHAPE(FH_MAX_SERIES),
                  "[series]: the inverse temperature that w reweights to; series 0 has w = 1");
    fh_file_array(file, "binning/terms", FH_DOUBLE, binned->terms, FH_SHAPE(FH_BINNING_LEVELS, FH_LAGS),
                  "[level, lag]: the blocks of shortest_block 2^level sweeps, and the pairs of neighbours");
    fh_file_array(file, "binning/total", FH_DOUBLE, binned->total, FH_SHAPE(2, FH_MAX_SERIES),
                  "[0 or 1, series]: W = sum w, and V = sum w (E - E_ref)/width");
    fh_file_array(file, "binning/products", FH_FLOAT, binned->product,
                  FH_SHAPE(FH_BINNING_LEVELS, (size_t)FH_LAGS * FH_PRODUCTS, FH_MAX_SERIES),
                  "[level, 3 lag + p, series]: sums of W W', W V' + V W' and V V' for blocks `lag` apart");
}

static void transfer_travels(fh_file *file, fh_run *run)
{
    fh_file_count(file, "production/exchange_interval", &run->plan.exchange_interval, 1, INT64_MAX);
    fh_file_count(file, "production/travel_interval", &run->travels.interval,
                  run->produced / FH_TRAVEL_ROWS + 1, INT64_MAX);
    if (fh_file_ok(file) && run->produced >= run->travels.interval)
        fh_file_array(
            file, "production/travels", FH_BYTE, run->travels.window,
            FH_SHAPE((size_t)(run->produced / run->travels.interval), (size_t)fh_replicas(&run->spec)),
            "[n, replica]: its window after (n + 1) travel_interval sweeps");
}

static void transfer_parts(fh_file *file, fh_run *run)
{
    fh_parts *parts = &run->parts;
    fh_file_count(file, "parts/count", &parts->count, 2, 1 << 24);
    if (fh_file_reading(file) && fh_file_ok(file))
        parts->walk = FH_TAKE(&run->arena, uint64_t, (size_t)parts->count);
    if (fh_file_require(file, parts->walk, "parts"))
        fh_file_array(file, "parts/walks", FH_UINT64, parts->walk, FH_SHAPE((size_t)parts->count),
                      "for each run that was merged, a hash of the parameters that decide its trajectory");
    fh_file_array(file, "parts/trips", FH_DOUBLE, parts->trips,
                  FH_SHAPE((size_t)run->found.ensemble.whole.bins.count),
                  "[bin]: the round trips of all windows that held it");
}

static void transfer_cell(fh_file *file, fh_run *run)
{
    const double rise = fh_lattice_cell(&run->spec.model).height[1];
    double used = run->flat_cells ? 0 : rise;
    fh_file_later_real(file, "production/rise_in_cell", &used, 0);
    run->flat_cells = used != rise;
}

void fh_transfer_production(fh_file *file, fh_run *run, fh_status *status)
{
    if (!fh_file_holds(file, "production", run->blocks.slots > 0))
        return;
    transfer_plan(file, run);
    transfer_blocks(file, run, status);
    transfer_series(file, run);
    if (run->spec.byproducts.structure_factor)
        transfer_cell(file, run);
    transfer_binning(file, &run->binned);
    if (fh_file_require(file, run->found.ensemble.states == fh_row_length(&run->spec.learning), "windows") &&
        run->found.ensemble.states > 1)
        transfer_travels(file, run);
    if (fh_file_holds(file, "parts", run->parts.count > 0))
        transfer_parts(file, run);
}

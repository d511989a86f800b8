/* The weights, the windows, and the state of learning. */
#include "ensemble/join.h"
#include "files/transfer.h"

static void transfer_ensemble(fh_file *file, fh_ensemble *ensemble)
{
    fh_state *state = &ensemble->whole;
    fh_file_real(file, "weights/lowest_energy", &state->domain.lowest);
    fh_file_real(file, "weights/highest_energy", &state->domain.highest);
    fh_file_real(file, "weights/origin", &state->bins.origin);
    fh_file_real(file, "weights/width", &state->bins.width);
    fh_file_size(file, "weights/bins", &state->bins.count, FH_MAX_BINS);
    fh_file_size(file, "weights/flat_bins", &state->bins.flat, state->bins.count);
    const fh_shape bins = FH_SHAPE((size_t)state->bins.count);
    fh_file_array(file, "weights/entropy", FH_DOUBLE, state->entropy, bins,
                  "S at the centre of bin k, E = origin + (k + 1/2) width; the weight is exp(-S)");
    fh_file_array(file, "weights/slope", FH_DOUBLE, state->slope, bins, "dS/dE within each bin");
    fh_file_array(file, "weights/beta", FH_DOUBLE, state->beta, bins,
                  "the bonds' inverse temperature at each centre");
    if (fh_file_holds(file, "weights/share", state->share[FH_SINGLE_MOVE] > 0))
        fh_file_array(file, "weights/share", FH_DOUBLE, state->share, FH_SHAPE(FH_MOVES),
                      "in proportion to the work of single spins, and then of each way to flip clusters");
    if (fh_file_holds(file, "weights/blend", state->blend.clusters > 0))
        fh_file_array(
            file, "weights/blend", FH_DOUBLE, &state->blend, FH_SHAPE(2),
            "in proportion to the mixed update's bursts of local sweeps, and to its cluster sweeps");
    if (!fh_file_holds(file, "weights/target", true))
        fh_ensemble_aim_flat(ensemble);
    else
        fh_file_array(file, "weights/target", FH_DOUBLE, ensemble->target, bins,
                      "the histogram that the weights aim for; 0 where nothing is known");
}

/* With several windows the group `weights` is that of one walk which would have made the joined histogram. So
 * a script for one window reads these files too. The weights that were walked in are in `windows`. */
static void transfer_windows(fh_file *file, fh_run *run)
{
    fh_ensemble *ensemble = &run->found.ensemble;
    const fh_shape bins = FH_SHAPE((size_t)ensemble->whole.bins.count);
    fh_file_size(file, "windows/count", &ensemble->states, FH_MAX_WINDOWS);
    if (!fh_file_require(file, ensemble->states == fh_row_length(&run->spec.learning), "windows/count"))
        return;
    const size_t count = (size_t)ensemble->states;
    fh_file_array(file, "windows/entropy", FH_DOUBLE, ensemble->whole.entropy, bins,
                  "S before the windows are joined");
    fh_file_array(file, "windows/target", FH_DOUBLE, ensemble->target, bins, "the target within each window");
    fh_file_array(file, "windows/bins", FH_DOUBLE, ensemble->part, FH_SHAPE(count, 4),
                  "[window]: its first bin and the one after its last, and then the ends of its core");
    if (fh_targets[run->spec.learning.target]->tempers)
        fh_file_array(file, "windows/beta", FH_DOUBLE, ensemble->rung, FH_SHAPE(count),
                      "[rung]: the inverse temperatures of tempering, each of which counts as a window");
    for (const fh_part *part = ensemble->part; part < ensemble->part + count; part++)
        fh_file_require(file,
                        part->bins.lowest >= 0 && part->bins.lowest < part->bins.highest &&
                            part->bins.highest <= ensemble->whole.bins.count && part->core.lowest >= 0 &&
                            part->core.lowest <= part->core.highest &&
                            part->core.lowest < ensemble->whole.bins.count &&
                            part->core.highest <= ensemble->whole.bins.count,
                        "windows/bins");
}

void fh_transfer_weights(fh_file *file, fh_run *run)
{
    fh_ensemble *ensemble = &run->found.ensemble, joined = *ensemble;
    if (fh_blocks_slots_used(&run->blocks) > 0) {
        fh_tally total;
        fh_blocks_total(&run->blocks, &total);
        fh_join_tally(&joined, ensemble, &total, &total);
    }
    transfer_ensemble(file, fh_file_reading(file) || ensemble->states == 1 ? ensemble : &joined);
    ensemble->whole.temperature = fmax(0, fh_canonical_temperature(&run->spec.model));
    if (fh_file_holds(file, "windows", ensemble->states > 1))
        transfer_windows(file, run);
    else
        fh_ensemble_make_whole(ensemble);
}

/* A run of format 1 has no survey, and one on the full window needs none. */
static void transfer_survey(fh_file *file, fh_survey *survey, const fh_scales *scales)
{
    if (!fh_file_holds(file, "survey", survey->bins.count > 0))
        return;
    survey->bins = survey->bins.count > 0
                       ? survey->bins
                       : fh_lay_bins(scales, &(fh_window){fh_lowest_energy(scales), INFINITY}, 0, false);
    if (fh_file_holds(file, "survey/bins", true)) {
        fh_file_size(file, "survey/bins", &survey->bins.count, FH_MAX_BINS);
        fh_file_size(file, "survey/flat_bins", &survey->bins.flat, survey->bins.count);
    }
    const fh_shape bins = FH_SHAPE((size_t)survey->bins.count);
    fh_file_real(file, "survey/origin", &survey->bins.origin);
    fh_file_real(file, "survey/width", &survey->bins.width);
    fh_file_real(file, "survey/sweeps", &survey->sweeps);
    fh_file_real(file, "survey/passages", &survey->passages);
    fh_file_count(file, "survey/under_way", &survey->under_way, 0, 1);
    fh_file_count(file, "survey/complete", &survey->complete, 0, 1);
    fh_file_array(file, "survey/beta", FH_DOUBLE, survey->beta, bins,
                  "a rough dS/dE at E = origin + (k + 1/2) width");
    if (survey->under_way) {
        fh_file_array(file, "survey/information", FH_DOUBLE, survey->information, bins, NULL);
        fh_file_array(file, "survey/readings", FH_DOUBLE, survey->readings, bins, NULL);
    }
}

void fh_transfer_learning(fh_file *file, fh_run *run, fh_status *status)
{
    fh_findings *found = &run->found;
    const size_t bins = (size_t)found->ensemble.whole.bins.count;
    int64_t step = run->learner ? run->learner->step : FH_LEARNED;
    fh_file_count(file, "learning/step", &step, 0, FH_LEARNED);
    fh_file_count(file, "learning/converged", &found->converged, 0, 1);
    fh_file_real(file, "learning/sweeps", &found->sweeps);
    fh_file_real(file, "learning/round_trip", &found->round_trip);
    fh_file_real(file, "learning/cpu_seconds", &run->learning_seconds);
    fh_file_later_real(file, "learning/span_seconds", &run->learning_span, 0);
    fh_file_later_real(file, "learning/stuck_at", &found->stuck_at, 0);
    fh_file_array(file, "learning/first_visit", FH_DOUBLE, found->first_visit, FH_SHAPE(bins),
                  "sweeps of the scheme before each bin was reached; 0 for never");
    if (fh_file_holds(file, "learning/labelled", true))
        fh_file_array(file, "learning/labelled", FH_DOUBLE, found->labelled, FH_SHAPE(bins, 2),
                      "[bin, 0 or 1]: the scheme's visits that last touched the upper end, and the lower");
    transfer_survey(file, &found->survey, &run->scales);
    if (step != FH_LEARNED && fh_file_ok(file) &&
        fh_file_require(file, run->learner || fh_run_add_learner(run, status), "learner")) {
        run->learner->step = step;
        fh_learner_transfer(file, run->learner);
    }
}

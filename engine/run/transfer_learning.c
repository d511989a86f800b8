/* The weights, the windows, and the state of learning. */
#include "ensemble/join.h"
#include "ensemble/transitions.h"
#include "run/transfer.h"

static void transfer_ensemble(fh_file *file, fh_ensemble *ensemble)
{
    fh_transfer_real(file, "weights/lowest_energy", &ensemble->window.lowest);
    fh_transfer_real(file, "weights/highest_energy", &ensemble->window.highest);
    fh_transfer_real(file, "weights/origin", &ensemble->origin);
    fh_transfer_real(file, "weights/width", &ensemble->width);
    fh_transfer_size(file, "weights/bins", &ensemble->bins, FH_MAX_BINS);
    fh_transfer_size(file, "weights/flat_bins", &ensemble->flat_bins, ensemble->bins);
    const fh_shape bins = FH_SHAPE((size_t)ensemble->bins);
    fh_file_array(file, "weights/entropy", FH_DOUBLE, ensemble->entropy, bins,
                  "S at the centre of bin k, E = origin + (k + 1/2) width; the weight is exp(-S)");
    fh_file_array(file, "weights/slope", FH_DOUBLE, ensemble->slope, bins, "dS/dE within each bin");
    fh_file_array(file, "weights/beta", FH_DOUBLE, ensemble->beta, bins,
                  "the bonds' inverse temperature at each centre");
    if (fh_file_reading(file) && !fh_file_has_group(file, "weights/target"))
        fh_ensemble_aim_flat(ensemble);
    else
        fh_file_array(file, "weights/target", FH_DOUBLE, ensemble->target, bins,
                      "the histogram that the weights aim for; 0 where nothing is known");
}

/* With several windows the group `weights` is that of one walk which would have made the joined histogram. So
 * a script for one window reads these files too. The weights that were walked in are in `windows`. */
static void transfer_windows(fh_file *file, fh_run *run)
{
    fh_ensemble *ensemble = &run->learner.ensemble;
    fh_windows *windows = &ensemble->windows;
    const fh_shape bins = FH_SHAPE((size_t)ensemble->bins);
    fh_transfer_size(file, "windows/count", &windows->count, FH_MAX_WINDOWS);
    if (!fh_file_require(file, windows->count == run->spec.learning.windows, "windows/count"))
        return;
    const size_t count = (size_t)windows->count;
    fh_file_array(file, "windows/entropy", FH_DOUBLE, ensemble->entropy, bins,
                  "S before the windows are joined");
    fh_file_array(file, "windows/target", FH_DOUBLE, ensemble->target, bins, "the target within each window");
    fh_file_array(file, "windows/bins", FH_DOUBLE, windows->window, FH_SHAPE(count, 4),
                  "[window]: its first bin and the one after its last, and then the ends of its core");
    for (const fh_part *part = windows->window; part < windows->window + count; part++)
        fh_file_require(file,
                        part->bins.lowest >= 0 && part->bins.lowest < part->bins.highest &&
                            part->bins.highest <= ensemble->bins && part->core.lowest >= 0 &&
                            part->core.lowest <= part->core.highest && part->core.lowest < ensemble->bins &&
                            part->core.highest <= ensemble->bins,
                        "windows/bins");
}

void fh_transfer_weights(fh_file *file, fh_run *run)
{
    fh_ensemble *ensemble = &run->learner.ensemble, joined = *ensemble;
    if (!fh_file_reading(file) && run->blocks.sweeps && ensemble->windows.count > 1) {
        fh_tally total;
        fh_blocks_total(&run->blocks, &total);
        fh_join_tally(&joined, ensemble, &total, &total);
    }
    transfer_ensemble(file, fh_file_reading(file) ? ensemble : &joined);
    ensemble->canonical = !isnan(run->spec.learning.temperature);
    if (fh_file_ok(file) && fh_transfers(file, "windows", ensemble->windows.count > 1))
        transfer_windows(file, run);
}

static void transfer_learner(fh_file *file, fh_run *run)
{
    fh_learner *learner = &run->learner;
    fh_transfer_count(file, "learning/step", &learner->step, 0, FH_LEARNED);
    fh_transfer_count(file, "learning/converged", &learner->converged, 0, 1);
    fh_transfer_real(file, "learning/sweeps", &learner->sweeps);
    fh_transfer_real(file, "learning/round_trip", &learner->round_trip);
    fh_transfer_real(file, "learning/cpu_seconds", &run->learning_seconds);
    if (!fh_file_reading(file) || fh_file_has_attribute(file, "learning/span_seconds"))
        fh_transfer_real(file, "learning/span_seconds", &run->learning_span);
    fh_file_array(file, "learning/first_visit", FH_DOUBLE, learner->first_visit,
                  FH_SHAPE((size_t)learner->ensemble.bins),
                  "sweeps of the scheme before each bin was reached; 0 for never");
    if (fh_transfers(file, "learning/labelled", true))
        fh_file_array(file, "learning/labelled", FH_DOUBLE, learner->labelled,
                      FH_SHAPE((size_t)learner->ensemble.bins, 2),
                      "[bin, 0 or 1]: the scheme's visits that last touched the upper end, and the lower");
    if (!fh_run_learning(run))
        return;
    const size_t bins = (size_t)learner->ensemble.bins;
    fh_file_number(file, "learner/windows", FH_INT64, &learner->moves);
    fh_file_number(file, "learner/stage", FH_INT64, &learner->stage);
    fh_file_number(file, "learner/stage_discoveries", FH_INT64, &learner->stage_discoveries);
    fh_transfer_real(file, "learner/gain", &learner->gain);
    fh_transfer_real(file, "learner/step_sweeps", &learner->step_sweeps);
    fh_transfer_real(file, "learner/stage_sweeps", &learner->stage_sweeps);
    fh_transfer_real(file, "learner/stage_passages", &learner->stage_passages);
    fh_transfer_real(file, "learner/stage_length", &learner->stage_length);
    fh_file_array(file, "learner/stage_visits", FH_DOUBLE, learner->stage_visits, FH_SHAPE(bins), NULL);
    fh_file_array(file, "learner/total", FH_DOUBLE, learner->total,
                  FH_SHAPE(bins, sizeof(fh_bin_observations) / sizeof(double)), NULL);
    fh_file_array(file, "learner/memory", FH_DOUBLE, learner->memory, FH_SHAPE(FH_MAX_BINS), NULL);
    if (fh_transfers(file, "learner/proposals", true))
        fh_file_array(file, "learner/proposals", FH_DOUBLE, learner->proposals, FH_SHAPE(bins), NULL);
    if (run->spec.learning.windows > 1)
        fh_file_array(file, "learner/stage_trips", FH_DOUBLE, learner->stage_trips, FH_SHAPE(FH_MAX_WINDOWS),
                      NULL);
    if (learner->matrix && learner->step == FH_SCHEME && fh_file_ok(file))
        fh_file_array(file, "learner/matrix", FH_DOUBLE, learner->matrix,
                      FH_SHAPE(fh_matrix_size(&learner->ensemble, &learner->scales)), NULL);
}

/* A run of format 1 has no survey, and one on the full window needs none. */
static void transfer_survey(fh_file *file, fh_survey *survey, const fh_scales *scales)
{
    if (!fh_transfers(file, "survey", survey->axis.bins > 0))
        return;
    if (fh_file_reading(file))
        fh_survey_lay_bins(survey, scales);
    if (!fh_file_reading(file) || fh_file_has_attribute(file, "survey/bins")) {
        fh_transfer_size(file, "survey/bins", &survey->axis.bins, FH_MAX_BINS);
        fh_transfer_size(file, "survey/flat_bins", &survey->axis.flat_bins, survey->axis.bins);
    }
    const fh_shape bins = FH_SHAPE((size_t)survey->axis.bins);
    fh_transfer_real(file, "survey/origin", &survey->axis.origin);
    fh_transfer_real(file, "survey/width", &survey->axis.width);
    fh_transfer_real(file, "survey/sweeps", &survey->sweeps);
    fh_transfer_real(file, "survey/passages", &survey->passages);
    fh_transfer_count(file, "survey/under_way", &survey->under_way, 0, 1);
    fh_transfer_count(file, "survey/complete", &survey->complete, 0, 1);
    fh_file_array(file, "survey/beta", FH_DOUBLE, survey->beta, bins,
                  "a rough dS/dE at E = origin + (k + 1/2) width");
    if (survey->under_way) {
        fh_file_array(file, "survey/information", FH_DOUBLE, survey->information, bins, NULL);
        fh_file_array(file, "survey/readings", FH_DOUBLE, survey->readings, bins, NULL);
    }
}

void fh_transfer_learning(fh_file *file, fh_run *run)
{
    transfer_learner(file, run);
    if (fh_file_ok(file))
        transfer_survey(file, &run->learner.survey, &run->learner.scales);
}

/* Wang-Landau: S of the current bin rises by ln f after each sweep (Secs. IV and VI A). Each walker
 * feels its own increments at once, and the others' at the end of the round. */
#include "learn/census.h"
#include "learn/slopes.h"

typedef struct {
    double ln_f;
} progress;

static const double first_ln_f = 5, divisor = 5, flat = 0.7; /* as in the paper */
/* While ln f is larger than this, S is too rough to differentiate, and beta(E) comes from the readings. */
static const double rough_ln_f = 0.01;

static void begin(fh_learner *learner)
{
    progress *own = learner->own;
    own->ln_f = first_ln_f;
}

/* A round is short beside the time so far, and walkers must not build much on S unknown to each other. */
static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    const progress *own = learner->own;
    const double longest = learner->step_sweeps / 64, unshared_rise = 0.2;
    protocol->ln_f = own->ln_f;
    if (!fh_window_covered(learner)) {
        protocol->reading_interval = 1;
        return longest;
    }
    protocol->reading_interval = own->ln_f > rough_ln_f ? FH_OFTEN : FH_SELDOM;
    return fmax(learner->state->bins.flat,
                fmin(longest, unshared_rise * learner->state->bins.flat / own->ln_f));
}

/* No full bin has had fewer visits in this stage, and none has been a trap. */
static bool all_had(const fh_learner *learner, double fewest)
{
    const double trap = fmin(0.75, 4 / fh_bins_visited(learner)) * learner->stage.sweeps;
    double share[FH_MAX_BINS];
    fh_shares(learner, share);
    for (int k = 0; k < learner->state->bins.flat; k++)
        if ((share[k] >= 1 && learner->stage.visits[k] < fewest) ||
            (learner->options->schedule == FH_ONE_OVER_T && learner->stage.visits[k] > trap))
            return false;
    return true;
}

static bool stage_over(const fh_learner *learner)
{
    const progress *own = learner->own;
    if (!fh_window_covered(learner) || learner->stage.passages < 2)
        return false;
    if (learner->options->schedule == FH_WHEN_FLAT)
        return fh_stage_flatness(learner) >= flat;
    /* Zhou and Bhatt (2005) ask for 1/sqrt(ln f) visits to each bin, and the 1/t schedule for one. */
    const double fewest = learner->options->schedule == FH_ZHOU_BHATT ? 1 / sqrt(own->ln_f) : 1;
    /* Their visits are uncorrelated ones, which come about once a passage. That many move S by only
     * sqrt(ln f), so a stage that is still lopsided must go on, or its error would be frozen in. */
    const double lopsided = 0.6;
    return all_had(learner, fewest) && learner->stage.passages >= fewest &&
           (learner->options->schedule == FH_ONE_OVER_T || fh_stage_flatness(learner) >= lopsided);
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    progress *own = learner->own;
    fh_state *state = learner->state;
    if (learner->stage.number == 0)
        fh_slopes_from_readings(learner);
    if (learner->stage.number == 0 && learner->stage.discoveries > 0)
        fh_predict_unvisited(learner);
    learner->stage.discoveries = 0;
    for (int k = 0; k < state->bins.flat; k++)
        state->entropy[k] += own->ln_f * round->visits[k];
    fh_state_level_tail(state);

    /* Belardinelli and Pereyra (2007): ln f never falls below 1/t, with t the sweeps for each level. */
    const double floor =
        learner->options->schedule == FH_ONE_OVER_T ? fh_bins_visited(learner) / learner->step_sweeps : 0;
    const bool follows_floor = learner->stage.number > 0 && own->ln_f <= 1.1 * floor;
    if (follows_floor && all_had(learner, 1)) /* or an early error would be frozen in */
        own->ln_f = floor;
    if (!stage_over(learner) || (follows_floor && learner->stage.sweeps < learner->step_sweeps / 4))
        return false;
    learner->found->round_trip = 2 * learner->stage.sweeps / learner->stage.passages;
    if (own->ln_f > rough_ln_f) {
        fh_slopes_from_readings(learner);
        fh_cut_spikes(learner);
    } else
        fh_refresh_slopes(learner);
    if (own->ln_f <= learner->options->final_ln_f * (1 + 1e-9))
        return true;
    own->ln_f = fmax(own->ln_f / divisor, floor);
    fh_next_stage(learner);
    return false;
}

static void transfer(fh_file *file, const fh_learner *learner)
{
    progress *own = learner->own;
    fh_file_real(file, "learner/gain", &own->ln_f);
}

const fh_scheme fh_wang_landau_scheme = {sizeof(progress), begin, plan, absorb, transfer};

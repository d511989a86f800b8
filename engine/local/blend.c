#include "local/blend.h"

void fh_blend_note(fh_blend_sums *sums, fh_recent_past *past, const fh_scales *scales, bool local, double from,
                   double to)
{
    const double memory = 16; /* in sweeps */
    past->mean += (from - past->mean) / fmin(++past->sweeps, memory);
    if (past->sweeps < memory)
        return;
    const int zone = fh_zone_of(scales, from);
    sums->tries[zone][local]++;
    sums->travel[zone][local] += fh_square(to - past->mean) - fh_square(from - past->mean);
}

void fh_blend_add(fh_blend_sums *sums, const fh_blend_sums *more)
{
    for (int zone = 0; zone < FH_ZONES; zone++)
        for (int move = 0; move < 2; move++) {
            sums->tries[zone][move] += more->tries[zone][move];
            sums->travel[zone][move] += more->travel[zone][move];
        }
}

/* A round trip takes the sum over the zones of their visits over the rate of diffusion. So each move's gain
 * is its rate, weighed by the visits over the square of that of both. Returns the burst's over the cluster
 * sweep's, or NaN while too little is known. */
static double advantage_of_bursts(const fh_blend_sums *sums)
{
    const double fewest_tries = 100;
    double gain[2] = {0};
    for (int zone = 0; zone < FH_ZONES; zone++) {
        const double *tries = sums->tries[zone], *travel = sums->travel[zone], visits = tries[0] + tries[1];
        if (fmin(tries[0], tries[1]) < fewest_tries || fmin(travel[0], travel[1]) <= 0)
            continue;
        for (int move = 0; move < 2; move++)
            gain[move] += visits * travel[move] / tries[move] / fh_square((travel[0] + travel[1]) / visits);
    }
    return gain[FH_LOCAL_BURST] / gain[FH_CLUSTER_SWEEP];
}

/* The energy does not show all that clusters are good for. So bursts must gain a quarter more for their work
 * to get any, and clusters keep a quarter of the sweeps. Between those limits the rule follows the best shares
 * of ten models, about which the time of an independent sample is flat. */
void fh_choose_blend(const fh_blend_sums *sums, fh_blend *blend)
{
    const double for_work = advantage_of_bursts(sums) / FH_WORK_OF_BURST;
    if (for_work > 0)
        *blend = (fh_blend){fh_clamp((for_work - 1.25) / 2, 0, 3), 1};
}

#include "local/blend.h"

/* A round trip takes the sum over the zones of their visits over the rate of diffusion. So each move's gain
 * is its rate, weighed by the visits over the square of that of both. Returns the burst's gain over the
 * cluster sweep's, or NaN while too little is known. */
static double advantage_of_bursts(const fh_achievements *sums)
{
    const double fewest_tries = 50;
    double gain[2] = {0};
    for (int zone = 0; zone < FH_ZONES; zone++) {
        const double *tries = sums->tries[zone], *travel = sums->travel[zone], visits = tries[0] + tries[1];
        for (int move = 0; move < 2 && fmin(tries[0], tries[1]) >= fewest_tries && travel[0] + travel[1] > 0;
             move++)
            gain[move] += visits * travel[move] / tries[move] / fh_square((travel[0] + travel[1]) / visits);
    }
    return gain[FH_LOCAL_BURST] / gain[FH_CLUSTER_SWEEP];
}

/* More of a burst's step is soon undone, and the energy does not show all that clusters are good for. So
 * bursts must go further for their work to get any share, and clusters keep a quarter of the sweeps. Between
 * those limits the line follows the best shares of ten models, about which the time of an independent sample
 * is flat. A move without a share is never tried again, so that verdict waits for more sweeps. */
void fh_choose_blend(const fh_achievements *sums, fh_blend *blend)
{
    const double for_work = advantage_of_bursts(sums) / FH_WORK_OF_BURST, tries_for_verdict = 200;
    const double least = fh_tries_of(sums, FH_LOCAL_BURST) < tries_for_verdict ? 0.25 : 0;
    if (!isnan(for_work))
        *blend = (fh_blend){fh_clamp(for_work - 1.75, least, 3), 1};
}

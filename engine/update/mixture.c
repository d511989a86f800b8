#include "update/mixture.h"

/* A sweep of single spins undoes most of what the last one did, so its travel counts for less. */
static const double worth_of_single_spins = 0.25;
/* The energy does not show all that a move is good for, so this part of the work is spread evenly. */
static const double spread_evenly = 0.3, least_for_single_spins = 0.005;

void fh_achievements_note(fh_achievements *sums, const fh_scales *scales, int move, double from, double to)
{
    const int zone = fh_zone_of(scales, from);
    sums->tries[zone][move]++;
    sums->travel[zone][move] += fh_square(to - from);
}

void fh_achievements_add(fh_achievements *sums, const fh_achievements *more)
{
    for (int zone = 0; zone < FH_ZONES; zone++)
        for (int move = 0; move < FH_MOVES; move++) {
            sums->tries[zone][move] += more->tries[zone][move];
            sums->travel[zone][move] += more->travel[zone][move];
        }
}

double fh_tries_of(const fh_achievements *sums, int move)
{
    double tries = 0;
    for (int zone = 0; zone < FH_ZONES; zone++)
        tries += sums->tries[zone][move];
    return tries;
}

/* The time of a round trip is the sum over the zones of their visits over the rate of diffusion, which is
 * linear in the shares. Each step raises those whose gain is above the mean. */
static void minimise_round_trip(double rate[FH_ZONES][FH_MOVES], const double *visits, int moves,
                                double *share)
{
    enum { STEPS = 64 };
    for (int move = 0; move < moves; move++)
        share[move] = 1.0 / moves;
    for (int step = 0; step < STEPS; step++) {
        double gain[FH_MOVES] = {0}, sum = 0;
        for (int zone = 0; zone < FH_ZONES; zone++) {
            double diffusion = 0;
            for (int move = 0; move < moves; move++)
                diffusion += share[move] * rate[zone][move];
            for (int move = 0; move < moves; move++)
                gain[move] += visits[zone] * rate[zone][move] / fh_square(diffusion);
        }
        for (int move = 0; move < moves; move++)
            sum += share[move] *= sqrt(gain[move]);
        for (int move = 0; move < moves; move++)
            share[move] /= sum;
    }
}

void fh_choose_shares(const fh_achievements *sums, const fh_update *single, const fh_scales *scales,
                      double *share)
{
    const double fewest_sweeps = 300, faint = 1e-6;
    double rate[FH_ZONES][FH_MOVES], visits[FH_ZONES] = {0}, sweeps = 0;
    int moves = 0;
    for (int zone = 0; zone < FH_ZONES; zone++)
        for (int move = 0; move < FH_MOVES; move++) {
            const double tries = sums->tries[zone][move],
                         travel = sums->travel[zone][move] / fh_square(scales->site_coupling);
            rate[zone][move] = (faint + travel / (tries + 1)) *
                               (move == FH_SINGLE_MOVE ? worth_of_single_spins : 1) /
                               fh_move_work(single, scales, move);
            visits[zone] += tries;
            sweeps += tries;
            moves = tries > 0 ? FH_MAX(moves, move + 1) : moves;
        }
    if (sweeps < fewest_sweeps || moves < 2)
        return;
    minimise_round_trip(rate, visits, moves, share);
    const double for_clusters = fmax(spread_evenly / 3, 1 - share[FH_SINGLE_MOVE]);
    for (int move = 1; move < moves; move++)
        share[move] = (1 - spread_evenly) * share[move] + spread_evenly * for_clusters / (moves - 1);
    share[FH_SINGLE_MOVE] = fmax(share[FH_SINGLE_MOVE], least_for_single_spins);
}

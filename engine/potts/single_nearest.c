/* Single-spin updates for nearest-neighbour couplings. */
#include <math.h>

#include "potts/spins.h"
#include "update/attempts.h"

enum { LONGEST_REACH = 128, FEW_STATES = 21 };

/* S is looked up in fixed point, so that the Metropolis test needs no branch. */
static const double entropy_unit = 0x1p-30;

typedef struct {
    const fh_model *model;
    int64_t entropy[2 * LONGEST_REACH + 1]; /* of the levels around one, less its own */
    int64_t unit[FH_MAX_STATES + 1];        /* the ghost's is 0 */
    fh_attempts attempts;
} workspace;

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    (void)gauge;
    workspace *work = FH_KEEP(arena, workspace, .model = model);
    for (int state = 0; work && state < FEW_STATES; state++)
        work->unit[state] = INT64_C(1) << 3 * state;
    return work;
}

/* Levels are in units of J. */
static void tabulate_entropy(workspace *work, const fh_state *state, double centre, int64_t reach)
{
    const double coupling = work->model->nearest.coupling, own = fh_entropy(state, coupling * centre);
    for (int64_t level = -reach; level <= reach; level++) {
        const double energy = coupling * (centre + (double)level);
        const bool allowed = level == 0 || fh_inside(state->domain, energy);
        work->entropy[LONGEST_REACH + level] =
            allowed ? (int64_t)((fh_entropy(state, energy) - own) / entropy_unit) : INT64_MAX / 2;
    }
}

/* With few states one word counts the neighbours in all of them, three bits to a state. */
static inline int64_t energy_change(const workspace *work, const uint8_t *spin, size_t n, unsigned from,
                                    unsigned to, size_t degree, bool few_states)
{
    int64_t sum = 0;
    for (size_t k = 0; k < degree; k++) {
        const unsigned other = spin[work->attempts.neighbour[k][n]];
        sum += few_states ? work->unit[other] : (other == from) - (other == to);
    }
    return few_states ? (sum >> 3 * from & 7) - (sum >> 3 * to & 7) : sum;
}

/* Inlined for the common cases, so that the loop over the neighbours unrolls. */
__attribute__((always_inline)) static inline uint32_t
attempt_all(workspace *work, const fh_state *state, fh_microstate *now, size_t degree, bool few_states)
{
    const fh_model *model = work->model;
    const fh_attempts *attempts = &work->attempts;
    const int64_t *entropy = work->entropy + LONGEST_REACH;
    const int64_t roam = (int64_t)fmin(sqrt(model->sites), (double)(LONGEST_REACH - degree)),
                  reach = roam + (int64_t)degree;
    const unsigned q = (unsigned)model->q;
    uint8_t *spin = now->spin;
    uint32_t accepted = 0;
    double centre = round(now->position / model->nearest.coupling);
    int64_t level = 0; /* from there */
    tabulate_entropy(work, state, centre, reach);
    for (uint32_t done = 0; done < model->sites; done += FH_ATTEMPT_BATCH) {
        const size_t count = fh_draw_attempts(model, &now->random, &work->attempts, done, degree);
        for (size_t n = 0; n < count; n++) {
            const uint32_t site = attempts->site[n];
            const unsigned from = spin[site], to = fh_turned(from, attempts->turn[n], q);
            const int64_t change = energy_change(work, spin, n, from, to, degree, few_states);
            const int64_t allowance = (int64_t)(attempts->allowance[n] / (float)entropy_unit);
            const int64_t taken = -(int64_t)(entropy[level + change] <= entropy[level] + allowance);
            spin[site] = (uint8_t)(from ^ ((from ^ to) & taken));
            level += change & taken;
            accepted -= (uint32_t)taken;
            if (level < -roam || level > roam) {
                centre += (double)level;
                level = 0;
                tabulate_entropy(work, state, centre, reach);
            }
        }
    }
    now->position = model->nearest.coupling * (centre + (double)level);
    return accepted;
}

static double sweep(void *context, const fh_state *state, fh_microstate *now)
{
    workspace *work = context;
    const fh_model *model = work->model;
    const size_t degree = model->partners.degree;
    const uint32_t accepted = model->q > FEW_STATES || degree < 4
                                  ? attempt_all(work, state, now, degree, false)
                              : degree == 4 ? attempt_all(work, state, now, 4, true)
                                            : attempt_all(work, state, now, 6, true);
    now->order = fh_order_of(model, now->spin);
    return (double)accepted / model->sites;
}

const fh_update fh_single_nearest = {.slowness = 2, .create = create, .sweep = sweep};

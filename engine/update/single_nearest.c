/* Single-spin updates for nearest-neighbour couplings. */
#include <math.h>

#include "model/spins.h"
#include "update/single.h"

enum { LONGEST_REACH = 128, FEW_STATES = 21 };

/* S is looked up in fixed point, so that the Metropolis test needs no branch. */
static const double entropy_unit = 0x1p-30;

typedef struct {
    const fh_model *model;
    int64_t entropy[2 * LONGEST_REACH + 1]; /* of the levels around one, less its own */
    int64_t unit[FH_MAX_STATES + 1];        /* the ghost's is 0 */
    fh_energy_meter meter;
    fh_attempts attempts;
} workspace;

static void *create(const fh_model *model, fh_arena *arena)
{
    workspace *work = FH_TAKE(arena, workspace, 1);
    if (work)
        *work = (workspace){.model = model, .meter = fh_energy_meter_new(model, arena)};
    for (int state = 0; work && state < FEW_STATES; state++)
        work->unit[state] = INT64_C(1) << 3 * state;
    return work;
}

static void attach(void *context, fh_state *state)
{
    const workspace *work = context;
    uint32_t population[FH_MAX_STATES];
    state->energy = fh_energy(&work->meter, state->spin, population);
    state->order = fh_order_parameter(work->model, population);
}

static void tabulate_entropy(workspace *work, const fh_ensemble *ensemble, double centre, int64_t reach)
{
    const double own = fh_entropy(ensemble, centre);
    for (int64_t level = -reach; level <= reach; level++) {
        const double energy = centre + (double)level;
        const bool allowed = level == 0 || fh_inside(ensemble->window, energy);
        work->entropy[LONGEST_REACH + level] =
            allowed ? (int64_t)((fh_entropy(ensemble, energy) - own) / entropy_unit) : INT64_MAX / 2;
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
attempt_all(workspace *work, const fh_ensemble *ensemble, fh_state *state, size_t degree, bool few_states)
{
    const fh_model *model = work->model;
    const fh_attempts *attempts = &work->attempts;
    const int64_t *entropy = work->entropy + LONGEST_REACH;
    const int64_t roam = (int64_t)fmin(sqrt(model->sites), (double)(LONGEST_REACH - degree)),
                  reach = roam + (int64_t)degree;
    const unsigned q = (unsigned)model->q;
    uint8_t *spin = state->spin;
    uint32_t accepted = 0;
    int64_t level = 0; /* from state->energy */
    tabulate_entropy(work, ensemble, state->energy, reach);
    for (uint32_t done = 0; done < model->sites; done += FH_ATTEMPT_BATCH) {
        const size_t count = FH_MIN(FH_ATTEMPT_BATCH, model->sites - done);
        FH_KERNELS(fh_single_kernels, model->isa)->draw(model, &state->random, &work->attempts, count);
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
                state->energy += (double)level;
                level = 0;
                tabulate_entropy(work, ensemble, state->energy, reach);
            }
        }
    }
    state->energy += (double)level;
    return accepted;
}

static double sweep(void *context, const fh_ensemble *ensemble, fh_state *state)
{
    workspace *work = context;
    const fh_model *model = work->model;
    const size_t degree = model->nearest.degree;
    const uint32_t accepted = model->q > FEW_STATES || degree < 4
                                  ? attempt_all(work, ensemble, state, degree, false)
                              : degree == 4 ? attempt_all(work, ensemble, state, 4, true)
                                            : attempt_all(work, ensemble, state, 6, true);
    uint32_t population[FH_MAX_STATES];
    fh_count_states(model, state->spin, population);
    state->order = fh_order_parameter(model, population);
    return (double)accepted / model->sites;
}

const fh_single_sweeper fh_single_nearest = {create, attach, sweep};

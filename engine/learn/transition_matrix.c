/* The transition-matrix method (Sec. VII A). The broad-histogram equation, n(E) T(E -> E') = n(E') T(E' ->
 * E), gives S(E') - S(E) for every two bins that a move connects. S fits them by weighted least squares. */
#include <gsl/gsl_linalg.h>
#include <string.h>

#include "ensemble/transitions.h"
#include "learn/fixed_stages.h"

typedef struct {
    fh_fixed_stages stages;
    double matrix[FH_MATRIX_ROOM];
} progress;

/* Bins with no data follow their neighbours. Old counts fade, since the slopes within the bins change. */
static const double faint_weight = 1e-4, kept_counts = 0.8;

static void begin(fh_learner *learner)
{
    progress *own = learner->own;
    fh_begin_fixed_stages(learner);
    memset(own->matrix, 0, fh_matrix_size(learner->state->bins, learner->scales) * sizeof *own->matrix);
}

static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    const double sweeps = fh_plan_fixed_stage(learner, protocol);
    protocol->reading_interval = FH_OFTEN;
    protocol->count_transitions = true;
    return sweeps;
}

/* Asks that the correction to S at `upper` exceed the one at `lower` by `difference`. */
static void add_equation(gsl_matrix *bands, double *right, int lower, int upper, double difference,
                         double weight)
{
    *gsl_matrix_ptr(bands, (size_t)lower, 0) += weight;
    *gsl_matrix_ptr(bands, (size_t)upper, 0) += weight;
    *gsl_matrix_ptr(bands, (size_t)lower, (size_t)(upper - lower)) -= weight;
    right[lower] -= weight * difference;
    right[upper] += weight * difference;
}

static void solve(fh_learner *learner)
{
    progress *own = learner->own;
    fh_state *state = learner->state;
    const int bins = state->bins.flat, reach = fh_matrix_reach(state->bins, learner->scales);
    double *matrix = own->matrix, correction[FH_MAX_BINS] = {0};
    gsl_matrix *bands = gsl_matrix_calloc((size_t)bins, (size_t)FH_MIN(bins, reach + 1));
    if (!bands)
        return;
    gsl_matrix_set(bands, 0, 0, 1); /* S is free up to a constant */
    for (int a = 0; a + 1 < bins; a++) {
        add_equation(bands, correction, a, a + 1, 0, faint_weight);
        for (int b = a + 1; b < bins && b <= a + reach; b++) {
            const double up = matrix[fh_matrix_index(reach, a, b)],
                         down = matrix[fh_matrix_index(reach, b, a)];
            const double at_a = matrix[fh_matrix_index(reach, a, a)],
                         at_b = matrix[fh_matrix_index(reach, b, b)];
            if (up > 0 && down > 0)
                add_equation(bands, correction, a, b,
                             log(up / at_a * at_b / down) - (state->entropy[b] - state->entropy[a]),
                             1 / (1 / up + 1 / down + 1 / at_a + 1 / at_b));
        }
    }
    gsl_vector_view solution = gsl_vector_view_array(correction, (size_t)bins);
    if (!gsl_linalg_cholesky_band_decomp(bands) && !gsl_linalg_cholesky_band_svx(bands, &solution.vector))
        for (int k = 0; k < bins; k++)
            state->entropy[k] += correction[k];
    gsl_matrix_free(bands);
    for (size_t n = 0; n < fh_matrix_size(state->bins, learner->scales); n++)
        matrix[n] *= kept_counts;
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    progress *own = learner->own;
    for (int64_t r = 0; r < fh_learning_replicas(learner); r++)
        for (size_t n = 0, entries = fh_matrix_size(learner->state->bins, learner->scales); n < entries; n++)
            own->matrix[n] += round->matrices[r][n];
    return fh_end_fixed_stage(learner, solve);
}

static void transfer(fh_file *file, const fh_learner *learner)
{
    progress *own = learner->own;
    fh_file_real(file, "learner/stage_length", &own->stages.length);
    fh_file_array(file, "learner/matrix", FH_DOUBLE, own->matrix,
                  FH_SHAPE(fh_matrix_size(learner->state->bins, learner->scales)), NULL);
}

const fh_scheme fh_transition_matrix_scheme = {sizeof(progress), begin, plan, absorb, transfer};

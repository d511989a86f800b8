#include "run/waking.h"

#include <stdio.h>
#include <string.h>

#include "base/build.h"
#include "ensemble/transitions.h"
#include "run/plan.h"
#include "run/starts.h"

bool fh_run_build_model(fh_run *run, fh_status *status)
{
    run->model = fh_model_new(&run->spec.model, status);
    if (run->model)
        run->scales = *fh_walk_scales(run->model);
    return run->model;
}

bool fh_run_begin(fh_run *run, const fh_run *source, fh_status *status)
{
    if (!fh_run_add_learner(run, status))
        return false;
    snprintf(run->origin.build, sizeof run->origin.build, "%s", fh_build);
    if (source && run->spec.weights) {
        fh_learner_inherit(run->learner, &source->found, &source->spec.learning);
        fh_state_scale_beta(run->learner->state, 1 / source->spec.beta_factor);
    } else {
        fh_learner_begin(run->learner, source ? &source->found.ensemble : NULL,
                         source ? source->scales.sites : 0);
    }
    if (run->spec.from_ground)
        run->learner = NULL;
    else if (!run->found.survey.complete)
        fh_learner_request_survey(run->learner);
    return run->learner || isinf(run->found.ensemble.whole.domain.lowest) ||
           FH_FAIL(status, FH_BAD_INPUT, "from_ground needs weights whose window has the ground state");
}

bool fh_run_wake(fh_run *run, fh_status *status)
{
    run->model = run->model ? run->model : fh_model_new(&run->spec.model, status);
    const bool anew = !run->walker, cold = anew && run->blocks.slots > 0;
    if (!run->model || (anew && !fh_run_add_walkers(run, status)) ||
        (cold && !fh_run_add_learner(run, status)))
        return false;
    if (cold)
        fh_learner_warm_up(run->learner, 0);
    if (run->learner && run->learner->step == FH_SURVEY &&
        !run->found.survey.under_way) { /* format 1 kept none */
        fh_learner_begin(run->learner, NULL, 0);
        fh_learner_request_survey(run->learner);
    }
    const size_t bytes = fh_configuration_bytes(run->model);
    for (int64_t w = 0; w < fh_replicas(&run->spec); w++) {
        fh_walker *walker = &run->walker[w];
        walker->matrix = FH_TAKE(&run->arena, double,
                                 run->spec.learning.scheme == FH_TRANSITION_MATRIX ? FH_MATRIX_ROOM : 0);
        walker->series =
            fh_arena_take(&run->arena, run->spec.time_series ? FH_LONGEST_SERIES : 0, sizeof *walker->series);
        walker->data.now.spin = run->model->spin->new_aligned(run->model, &run->arena);
        if (!fh_arena_check(&run->arena, status))
            return false;
        memcpy(walker->data.now.spin, run->spins + (size_t)w * bytes, bytes);
    }
    if (anew)
        fh_start_walkers(run);
    fh_origin *origin = &run->origin;
    if (strcmp(origin->build, fh_build) != 0)
        origin->build[0] = '\0';
    snprintf(origin->version, sizeof origin->version, "%s", FH_VERSION);
    snprintf(origin->kernels, sizeof origin->kernels, "%s", fh_isa_name(run->model->isa));
    snprintf(origin->compiler, sizeof origin->compiler, "%s", FH_COMPILER);
    return fh_run_start_production(run, status);
}

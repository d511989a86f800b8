#include "run/job.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

#include "base/hash.h"
#include "run/record.h"

double fh_memory_needed(const fh_spec *spec)
{
    const fh_spin *spin = fh_spins[spec->model.spin];
    const fh_coupling_kind *kind = fh_kind_of(&spec->model);
    const int q = fh_model_q(&spec->model);
    const double sites = kind->sites(&spec->model), model = kind->bytes_per_site;
    const double walker =
        3 * (double)spin->bytes(q) + 2 * kind->room_per_site + fh_spec_update(spec)->bytes_per_spin +
        spin->workspace_bytes(q, kind->index, spec->learning.scheme == FH_TRANSITION_MATRIX);
    const double series = spec->time_series ? 3 * 16 * (double)spec->sweeps / (double)spec->series_every : 0;
    const double edges = spec->model.couplings ? (double)spec->model.couplings->count : 0;
    return sites * model + 150 * edges + (double)fh_replicas(spec) * (sites * walker + sizeof(fh_walker)) +
           series + 4e6;
}

static bool check_source(const fh_job *job, const fh_run *source, const char *path, fh_status *status)
{
    const char *option = job->weights_path ? "weights" : "guess";
    char difference[512];
    fh_spec comparable = source->spec;
    if (job->guess_path) { /* a guess may be of any size, and so of other couplings of the user's */
        memcpy(comparable.model.side, job->spec.model.side, sizeof comparable.model.side);
        comparable.model.couplings_digest = job->spec.model.couplings_digest;
    }
    if (fh_spec_differs(&comparable, &job->spec, FH_ROLE_MODEL, difference, sizeof difference))
        return FH_FAIL(status, FH_BAD_INPUT, "%s: %s is a run of another model (%s)", option, path,
                       difference);
    if (job->weights_path && source->parts.count > 0)
        return FH_FAIL(
            status, FH_BAD_INPUT,
            "weights: %s is a merged run, whose weights are not flat; give one of its parts, or take it "
            "as a guess",
            path);
    if (source->learner.ensemble.canonical)
        return FH_FAIL(status, FH_BAD_INPUT, "%s: %s is a canonical run; give its temperature instead",
                       option, path);
    const int64_t target = source->spec.learning.target;
    if (job->weights_path && target != 0 && target != job->spec.learning.target)
        return FH_FAIL(status, FH_BAD_INPUT,
                       "weights: those of %s are shaped for the ensemble %s; ask for that one, or take the "
                       "weights of a flat run",
                       path, fh_parameter_named("ensemble")->choices[target]);
    return source->blocks.sweeps ||
           FH_FAIL(status, FH_BAD_INPUT, "%s: %s has not finished learning", option, path);
}

/* The run that the weights or the guess come from. True with *source NULL if there is none. */
static bool load_source(const fh_job *job, fh_run **source, fh_status *status)
{
    const char *path = job->weights_path ? job->weights_path : job->guess_path;
    *source = path ? fh_run_load(path, status) : NULL;
    return !path || (*source && check_source(job, *source, path, status));
}

static int64_t digest_of_weights(const fh_run *source)
{
    const fh_ensemble *ensemble = &source->learner.ensemble;
    const uint64_t digest = fh_hash_bytes(0, &ensemble->window, sizeof ensemble->window);
    return (int64_t)(fh_hash_bytes(digest, ensemble->entropy, (size_t)ensemble->bins * sizeof(double)) | 1);
}

bool fh_job_resolve(fh_job *job, fh_status *status)
{
    const fh_couplings *couplings = job->spec.model.couplings;
    job->spec.model.couplings_digest =
        couplings ? (int64_t)(fh_hash_bytes(0, couplings, fh_couplings_bytes(couplings->count)) | 1) : 0;
    job->spec.weights = job->weights_path != NULL;
    job->spec.guess = job->guess_path != NULL;
    fh_run *source = NULL;
    const bool ok = fh_spec_check(&job->spec, status) && load_source(job, &source, status);
    if (ok && source)
        *(job->weights_path ? &job->spec.weights : &job->spec.guess) = digest_of_weights(source);
    fh_run_free(source);
    return ok;
}

/* Sets job->run to the run in the file, if it is the one asked for. */
static bool find_stored(fh_job *job, bool force, bool with_walkers, fh_status *status)
{
    struct stat facts;
    if (stat(job->path, &facts) != 0)
        return true;
    if (!S_ISREG(facts.st_mode))
        return FH_FAIL(status, FH_BAD_INPUT, "output %s is not a regular file", job->path);
    fh_status obstacle = {0};
    fh_run *run = fh_run_load(job->path, &obstacle);
    char difference[512] = "a merged one";
    if (run && (run->parts.count > 0 ||
                fh_spec_differs(&run->spec, &job->spec, FH_ROLE_IDENTITY, difference, sizeof difference))) {
        fh_status_set(&obstacle, FH_BAD_INPUT, "%s holds another run (%s)", job->path, difference);
        fh_run_free(run);
        run = NULL;
    }
    job->run = run && with_walkers ? fh_run_with_walkers(run, job->path, &obstacle) : run;
    if (job->run)
        job->run->spec.sweeps = job->spec.sweeps;
    else if (obstacle.code != FH_BAD_INPUT)
        return FH_FAIL(status, obstacle.code, "%s", obstacle.message);
    return job->run || force ||
           FH_FAIL(status, FH_BAD_INPUT, "%s; choose another output, or give --force to overwrite it",
                   obstacle.message);
}

static bool begin(fh_job *job, fh_status *status)
{
    fh_run *source = NULL;
    bool ok = load_source(job, &source, status);
    if (ok && source &&
        digest_of_weights(source) != (job->weights_path ? job->spec.weights : job->spec.guess))
        ok = FH_FAIL(status, FH_FAILED, "%s was replaced while %s waited for its turn",
                     job->weights_path ? job->weights_path : job->guess_path, job->path);
    job->run = ok ? fh_run_new(&job->spec, status) : NULL;
    ok = job->run && fh_run_begin(job->run, source, status);
    fh_run_free(source);
    return ok;
}

bool fh_job_claim(fh_job *job, bool force, fh_status *status)
{
    /* A finished run needs no lock, so it can be shared, or lie in a folder that is read-only. */
    if (!find_stored(job, force, false, status))
        return false;
    const bool finished = job->run && fh_run_sweeps_left(job->run) == 0;
    fh_job_release(job);
    if (finished)
        return true;
    const double needed = fh_memory_needed(&job->spec), available = fh_memory_bytes();
    if (needed > available)
        return FH_FAIL(status, FH_BAD_INPUT,
                       "this run would need %.1f GB of memory, and there are %.1f GB: lower size, q, walkers "
                       "or windows%s",
                       needed / 1e9, available / 1e9,
                       job->spec.time_series ? ", or the sweeps of the time series" : "");
    if (!fh_lock_take(&job->lock, job->path, status) || !find_stored(job, force, true, status))
        return false;
    if (job->run && !job->run->walker &&
        !job->run->blocks.sweeps) { /* learning cannot go on without walkers */
        fh_run_free(job->run);
        job->run = NULL;
    }
    return job->run || begin(job, status);
}

void fh_job_release(fh_job *job)
{
    fh_run_free(job->run);
    job->run = NULL;
    fh_lock_release(&job->lock);
}

void fh_job_take_stock(fh_job *job)
{
    const fh_run *run = job->run;
    const int64_t sweeps = run ? fh_run_sweeps_left(run) * fh_replicas(&run->spec) : 0;
    job->seconds_left = run ? (double)sweeps * fh_run_sweep_seconds(run) : 0;
    job->learning = run && fh_run_learning(run);
    job->finished = !job->learning && sweeps == 0;
}

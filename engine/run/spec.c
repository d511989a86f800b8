#include "run/spec.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/hash.h"
#include "model/cells.h"
#include "model/sites.h"

const fh_parameter *fh_parameter_named(const char *name)
{
    for (const fh_parameter *parameter = fh_parameters; parameter->name; parameter++)
        if (strcmp(parameter->name, name) == 0)
            return parameter;
    return NULL;
}

fh_spec fh_spec_default(void)
{
    fh_spec spec = {0};
    fh_status unused = {0};
    for (const fh_parameter *parameter = fh_parameters; parameter->name; parameter++)
        if (parameter->preset)
            fh_spec_set(&spec, parameter, parameter->preset, &unused);
        else if (parameter->type == FH_REAL)
            *(double *)((char *)&spec + parameter->offset) = NAN;
    return spec;
}

static bool is_default(const fh_spec *spec, const fh_parameter *parameter)
{
    char text[FH_VALUE_ROOM];
    fh_spec_get(spec, parameter, text);
    return strcmp(text, parameter->preset ? parameter->preset : "") == 0;
}

/* An option that would have no effect is refused, so that nobody believes it had one. */
static bool refuse(const fh_spec *spec, bool applies, const char *reason, const char *const *names,
                   fh_status *status)
{
    for (; applies && names && *names; names++)
        if (!is_default(spec, fh_parameter_named(*names)))
            return FH_FAIL(status, FH_BAD_INPUT, "%s cannot be set %s", *names, reason);
    return true;
}

static bool takes(const fh_spin *spin, const char *name)
{
    for (const char *const *own = spin->takes; own && *own; own++)
        if (strcmp(*own, name) == 0)
            return true;
    return false;
}

/* Why a spin does not take a parameter that others do. Empty if none does. */
static void explain(const fh_spin *spin, const char *name, char *reason, size_t room)
{
    *reason = '\0';
    for (int other = 0; other < FH_SPINS; other++)
        if (takes(fh_spins[other], name))
            snprintf(reason + strlen(reason), room - strlen(reason), "%s %s",
                     *reason ? " or" : "unless spin is", fh_parameter_named("spin")->choices[other]);
    if (spin->variant_of && takes(spin->variant_of, name))
        snprintf(reason, room, "with a field or negative couplings");
}

static bool check_spin(const fh_spec *spec, fh_status *status)
{
    const fh_spin *spin = fh_spin_of(&spec->model);
    for (const fh_parameter *parameter = fh_parameters; parameter->name; parameter++) {
        char reason[128];
        explain(spin, parameter->name, reason, sizeof reason);
        if (!refuse(spec, *reason && !takes(spin, parameter->name), reason, FH_NAMES(parameter->name),
                    status))
            return false;
    }
    const char *refusal = spin->refusal ? spin->refusal(&spec->model) : NULL;
    if (!spin->count_transitions && spec->learning.scheme == FH_TRANSITION_MATRIX)
        refusal =
            "scheme transition-matrix counts the moves of discrete spins: take auto, wang-landau or berg";
    return !refusal || FH_FAIL(status, FH_BAD_INPUT, "%s", refusal);
}

static bool check_walk(const fh_spec *spec, fh_status *status)
{
    const char *term = fh_parameter_named("walk")->choices[spec->model.walk];
    if (spec->model.walk == FH_IN_ENERGY)
        return true;
    if (!takes(fh_spins[spec->model.spin], term))
        return FH_FAIL(status, FH_BAD_INPUT, "walk cannot be in the %s, which %s spins do not have", term,
                       fh_parameter_named("spin")->choices[spec->model.spin]);
    if (isnan(spec->model.temperature))
        return FH_FAIL(status, FH_BAD_INPUT, "walk %s needs a temperature", term);
    if (fh_targets[spec->learning.target]->tempers)
        return FH_FAIL(status, FH_BAD_INPUT,
                       "ensemble tempering is for a walk in energy: take flat or optimal");
    return refuse(spec, true, "in a walk that covers all its values; choose one when you read the run",
                  FH_NAMES(term), status) &&
           refuse(spec, true, "in a walk in a term",
                  FH_NAMES("cover", "start", "beta_from", "guess", "measure_every", "from_ground",
                           "beta_factor", "structure_factor", "clusters_at"),
                  status) &&
           (spec->learning.scheme != FH_TRANSITION_MATRIX ||
            FH_FAIL(status, FH_BAD_INPUT,
                    "scheme transition-matrix is for a walk in energy: take auto, wang-landau or berg"));
}

static bool check_couplings(const fh_spec *spec, fh_status *status)
{
    const fh_coupling_kind *kind = fh_kind_of(&spec->model);
    return (!kind->check || kind->check(&spec->model, status)) &&
           refuse(spec, true, kind->reason, kind->refuses, status) &&
           fh_check_site_terms(&spec->model, kind->sites(&spec->model), status) &&
           refuse(spec, spec->model.random_bonds.count + spec->model.random_fields.count == 0,
                  "without random_bonds or random_fields", FH_NAMES("realisation"), status) &&
           refuse(spec, spec->model.boundary == FH_OPEN,
                  "with open boundaries, since its waves and distances wrap around",
                  FH_NAMES("structure_factor", "clusters_at"), status);
}

static bool check_update(const fh_spec *spec, fh_status *status)
{
    const char *refusal = fh_update_refusal((fh_update_kind)spec->learning.update, &spec->model);
    return !refusal || FH_FAIL(status, FH_BAD_INPUT, "update %s cannot serve this model: %s",
                               fh_parameter_named("update")->choices[spec->learning.update], refusal);
}

bool fh_spec_can_steer(const fh_spec *spec)
{
    return fh_axes[fh_cheapest_axis(&spec->model, INFINITY)]->stands_in && fh_spec_update(spec)->any_axis &&
           !spec->time_series;
}

bool fh_spec_check(const fh_spec *spec, fh_status *status)
{
    const bool tempers = fh_targets[spec->learning.target]->tempers;
    if (fh_replicas(spec) > FH_MAX_REPLICAS)
        return FH_FAIL(status, FH_BAD_INPUT, "walkers times %s must be at most %d, not %" PRId64,
                       tempers ? "rungs" : "windows", FH_MAX_REPLICAS, fh_replicas(spec));
    if (fabs(spec->model.j) < 1e-30)
        return FH_FAIL(status, FH_BAD_INPUT, "j must be at least 1e-30 in size, not %g", spec->model.j);
    return fh_cell_check(&spec->model, status) && check_walk(spec, status) && check_spin(spec, status) &&
           check_couplings(spec, status) && check_update(spec, status) &&
           refuse(spec, !tempers, "unless ensemble is tempering", FH_NAMES("rungs"), status) &&
           refuse(spec, tempers, "with tempering",
                  FH_NAMES("windows", "beta_factor", "from_ground", "clusters_at"), status) &&
           refuse(spec, true, "for this update", fh_spec_update(spec)->refuses, status) &&
           refuse(spec, !fh_spec_update(spec)->uses_beta, "for an update that has no beta(E), such as single",
                  FH_NAMES("beta_factor"), status) &&
           refuse(spec, fh_spec_update(spec)->prepare, "for this update, whose weights are not in the energy",
                  FH_NAMES("windows"), status) &&
           (spec->measure_every <= 1 || fh_spec_can_steer(spec) || fh_spec_can_burst(spec) ||
            FH_FAIL(status, FH_BAD_INPUT,
                    "measure_every can exceed 1 only with no time series, and then for heat-bath, or for the "
                    "clusters of Potts spins with sigma and no j or field, on a chain or a square lattice of "
                    "16, 20, 24 or more sites a side"));
}

uint64_t fh_spec_hash(const fh_spec *spec, fh_role role)
{
    uint64_t sum = 0; /* a sum, so that the order of the table does not matter */
    for (const fh_parameter *parameter = fh_parameters; parameter->name; parameter++) {
        if (parameter->role > role || is_default(spec, parameter))
            continue;
        char text[FH_VALUE_ROOM];
        fh_spec_get(spec, parameter, text);
        sum += fh_hash_bytes(fh_hash_bytes(0, parameter->name, strlen(parameter->name)), text, strlen(text));
    }
    return fh_hash_number(sum, role);
}

#include "run/spec.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "model/lattice.h"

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

/* The number must be finite and be followed by `ending`. Returns where it ends, or NULL. */
static const char *parse_real(const char *text, char ending, double *value)
{
    char *end;
    *value = strtod(text, &end);
    return end != text && *end == ending && isfinite(*value) ? end : NULL;
}

static bool parse_whole(const char *text, int64_t *value)
{
    char *end;
    errno = 0;
    *value = strtoll(text, &end, 10);
    if (end != text && *end == '\0')
        return errno == 0;
    double real; /* such as 1e6 */
    if (!parse_real(text, '\0', &real) || real != floor(real) || fabs(real) > 0x1p53)
        return false;
    *value = (int64_t)real;
    return true;
}

static bool parse_window(const char *text, fh_window *window)
{
    if (strcmp(text, "auto") == 0 || strcmp(text, "full") == 0) {
        *window = *text == 'a' ? (fh_window){NAN, NAN} : (fh_window){-INFINITY, INFINITY};
        return true;
    }
    const char *colon = parse_real(text, ':', &window->lowest);
    return colon && parse_real(colon + 1, '\0', &window->highest) && window->lowest < window->highest;
}

static bool parse_list(const char *text, fh_list *list)
{
    for (list->count = 0; list->count < FH_MAX_TEMPERATURES; text++) {
        double *value = &list->value[list->count++];
        text = parse_real(text, strchr(text, ',') ? ',' : '\0', value);
        if (!text || *value <= 0 || !*text)
            return text && *value > 0;
    }
    return false;
}

static bool parse_sides(const char *text, const fh_parameter *parameter, int64_t *side)
{
    memset(side, 0, FH_MAX_DIMENSION * sizeof *side);
    for (int axis = 0; axis < FH_MAX_DIMENSION; axis++) {
        char one[FH_VALUE_ROOM];
        const size_t length = strcspn(text, "x");
        snprintf(one, sizeof one, "%.*s", (int)length, text);
        if (!parse_whole(one, &side[axis]) || (double)side[axis] < parameter->least ||
            (double)side[axis] > parameter->most)
            return false;
        if (!text[length])
            return true;
        text += length + 1;
    }
    return false;
}

static bool set_choice(int64_t *value, const fh_parameter *parameter, const char *text, fh_status *status)
{
    char list[256] = "";
    for (int n = 0; parameter->choices[n]; n++) {
        if (strcmp(text, parameter->choices[n]) == 0) {
            *value = n;
            return true;
        }
        const size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s",
                 n == 0                      ? ""
                 : parameter->choices[n + 1] ? ", "
                                             : " or ",
                 parameter->choices[n]);
    }
    return FH_FAIL(status, FH_BAD_INPUT, "%s must be %s, not '%s'", parameter->name, list, text);
}

bool fh_spec_set(fh_spec *spec, const fh_parameter *parameter, const char *text, fh_status *status)
{
    void *field = (char *)spec + parameter->offset;
    int64_t *whole = field;
    double *real = field;
    const char *name = parameter->name;
    switch (parameter->type) {
    case FH_WHOLE:
        return (parse_whole(text, whole) && (double)*whole >= parameter->least &&
                (double)*whole <= parameter->most) ||
               FH_FAIL(status, FH_BAD_INPUT, "%s must be a whole number from %.9g to %.9g, not '%s'", name,
                       parameter->least, parameter->most, text);
    case FH_REAL:
        if (!parse_real(text, '\0', real) || *real <= parameter->least)
            return FH_FAIL(status, FH_BAD_INPUT, "%s must be a number above %g, not '%s'", name,
                           parameter->least, text);
        return *real <= parameter->most ||
               FH_FAIL(status, FH_BAD_INPUT, "%s must be at most %g, not '%s'", name, parameter->most, text);
    case FH_WINDOW:
        return parse_window(text, field) ||
               FH_FAIL(status, FH_BAD_INPUT, "%s must be auto, full, or LO:HI with LO < HI, not '%s'", name,
                       text);
    case FH_LIST:
        return parse_list(text, field) ||
               FH_FAIL(status, FH_BAD_INPUT,
                       "%s must be up to %d numbers above 0, with commas between, not '%s'", name,
                       FH_MAX_TEMPERATURES, text);
    case FH_SIDES:
        return parse_sides(text, parameter, whole) ||
               FH_FAIL(
                   status, FH_BAD_INPUT,
                   "%s must be a whole number from %.9g to %.9g, or one for each axis as in 16x32, not '%s'",
                   name, parameter->least, parameter->most, text);
    case FH_DIGEST:
        *whole = (int64_t)strtoull(text, NULL, 16);
        return true;
    default:
        return set_choice(whole, parameter, text, status);
    }
}

static int format_real(double value, char *text, size_t capacity)
{
    int length = 0;
    for (int digits = 15; digits <= 17 && (length == 0 || strtod(text, NULL) != value); digits++)
        length = snprintf(text, capacity, "%.*g", digits, value);
    return length;
}

static void format_window(fh_window window, char text[FH_VALUE_ROOM])
{
    if (!isfinite(window.lowest)) {
        snprintf(text, FH_VALUE_ROOM, isnan(window.lowest) ? "auto" : "full");
        return;
    }
    const int length = format_real(window.lowest, text, FH_VALUE_ROOM / 2);
    text[length] = ':';
    format_real(window.highest, text + length + 1, FH_VALUE_ROOM / 2);
}

static void format_list(const fh_list *list, char *text)
{
    for (int n = 0; n < list->count; n++) {
        if (n > 0)
            *text++ = ',';
        text += format_real(list->value[n], text, FH_VALUE_ROOM / FH_MAX_TEMPERATURES - 1);
    }
}

/* Equal sides are one number, so that a lattice has one identity however it is asked for. */
static void format_sides(const fh_model_spec *model, char *text)
{
    const int axes = fh_lattice_has_equal_sides(model) ? 1 : FH_MAX_DIMENSION;
    for (int axis = 0; axis < axes && model->side[axis] > 0; axis++)
        text += snprintf(text, FH_VALUE_ROOM / FH_MAX_DIMENSION, "%s%" PRId64, axis > 0 ? "x" : "",
                         model->side[axis]);
}

void fh_spec_get(const fh_spec *spec, const fh_parameter *parameter, char text[FH_VALUE_ROOM])
{
    const void *field = (const char *)spec + parameter->offset;
    const int64_t *whole = field;
    const double *real = field;
    *text = '\0';
    if (parameter->choices)
        snprintf(text, FH_VALUE_ROOM, "%s", parameter->choices[*whole]);
    else if (parameter->type == FH_WINDOW)
        format_window(*(const fh_window *)field, text);
    else if (parameter->type == FH_SIDES)
        format_sides(&spec->model, text);
    else if (parameter->type == FH_LIST)
        format_list(field, text);
    else if (parameter->type == FH_REAL && !isnan(*real))
        format_real(*real, text, FH_VALUE_ROOM);
    else if (parameter->type == FH_WHOLE && (*whole != 0 || parameter->preset))
        snprintf(text, FH_VALUE_ROOM, "%" PRId64, *whole);
    else if (parameter->type == FH_DIGEST && *whole != 0)
        snprintf(text, FH_VALUE_ROOM, "%016" PRIx64, (uint64_t)*whole);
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

static bool check_spin(const fh_spec *spec, fh_status *status)
{
    const fh_spin *spin = fh_spins[spec->model.spin];
    for (int other = FH_SPINS - 1; other >= 0; other--) {
        char reason[64];
        snprintf(reason, sizeof reason, "unless spin is %s", fh_parameter_named("spin")->choices[other]);
        if (!refuse(spec, fh_spins[other] != spin, reason, fh_spins[other]->takes, status))
            return false;
    }
    const char *refusal = spin->refusal ? spin->refusal(&spec->model) : NULL;
    if (!spin->count_transitions && spec->learning.scheme == FH_TRANSITION_MATRIX)
        refusal = "scheme transition-matrix counts the moves of Potts spins: take auto, wang-landau or berg";
    return !refusal || FH_FAIL(status, FH_BAD_INPUT, "%s", refusal);
}

static bool check_couplings(const fh_spec *spec, fh_status *status)
{
    const fh_coupling_kind *kind = fh_kind_of(&spec->model);
    return (!kind->check || kind->check(&spec->model, status)) &&
           refuse(spec, true, kind->reason, kind->refuses, status) &&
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
    if (fh_replicas(spec) > FH_MAX_REPLICAS)
        return FH_FAIL(status, FH_BAD_INPUT, "walkers times windows must be at most %d, not %" PRId64,
                       FH_MAX_REPLICAS, fh_replicas(spec));
    return check_spin(spec, status) && check_couplings(spec, status) && check_update(spec, status) &&
           refuse(spec, !fh_spec_update(spec)->uses_beta, "for an update that has no beta(E), such as single",
                  FH_NAMES("beta_factor"), status) &&
           refuse(spec, fh_spec_update(spec)->prepare, "for this update, whose weights are not in the energy",
                  FH_NAMES("windows"), status) &&
           (spec->measure_every <= 1 || fh_spec_can_steer(spec) ||
            FH_FAIL(status, FH_BAD_INPUT,
                    "measure_every can exceed 1 only for the cluster update of Potts spins with sigma, on a "
                    "chain or a square lattice of 16, 20, 24 or more sites a side, and with no time series"));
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

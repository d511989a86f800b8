/* The values of the parameters, from text and back. */
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/lattice.h"
#include "run/spec.h"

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

static bool parse_range(const char *text, fh_window *range)
{
    const char *colon = parse_real(text, ':', &range->lowest);
    return colon && parse_real(colon + 1, '\0', &range->highest) && range->lowest > 0 &&
           range->lowest <= range->highest;
}

/* Either every value has its share, or none has. */
static bool parse_mixture(const char *text, fh_mixture *mixture)
{
    const bool with_shares = strchr(text, ':');
    double total = 0;
    *mixture = (fh_mixture){0};
    for (; mixture->count < FH_MAX_MIXED; text++) {
        const char ending = strchr(text, ',') ? ',' : '\0';
        double *share = &mixture->share[mixture->count];
        *share = 1;
        text = parse_real(text, (char)(with_shares ? ':' : ending), &mixture->value[mixture->count++]);
        text = text && with_shares ? parse_real(text + 1, ending, share) : text;
        total += *share;
        if (!text || *share <= 0 || !*text)
            return text && *share > 0 && (!with_shares || fabs(total - 1) < 0.02);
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
        *real += 0.0; /* -0 is 0 */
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
    case FH_RANGE:
        return parse_range(text, field) ||
               FH_FAIL(status, FH_BAD_INPUT, "%s must be LO:HI with 0 < LO <= HI, not '%s'", name, text);
    case FH_MIXTURE:
        return parse_mixture(text, field) || FH_FAIL(status, FH_BAD_INPUT,
                                                     "%s must be up to %d values as in 1,10, or with shares "
                                                     "that add up to 1 as in 0:0.3,1:0.7, not '%s'",
                                                     name, FH_MAX_MIXED, text);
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

/* Equal shares are left out, so that a mixture has one identity. */
static void format_mixture(const fh_mixture *mixture, char *text)
{
    const size_t room = FH_VALUE_ROOM / FH_MAX_MIXED / 2 - 1;
    bool equal = true;
    for (int n = 1; n < mixture->count; n++)
        equal &= mixture->share[n] == mixture->share[0];
    for (int n = 0; n < mixture->count; n++) {
        if (n > 0)
            *text++ = ',';
        text += format_real(mixture->value[n], text, room);
        if (!equal) {
            *text++ = ':';
            text += format_real(mixture->share[n], text, room);
        }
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
    else if (parameter->type == FH_WINDOW || (parameter->type == FH_RANGE && *real > 0))
        format_window(*(const fh_window *)field, text);
    else if (parameter->type == FH_SIDES)
        format_sides(&spec->model, text);
    else if (parameter->type == FH_MIXTURE)
        format_mixture(field, text);
    else if (parameter->type == FH_LIST)
        format_list(field, text);
    else if (parameter->type == FH_REAL && !isnan(*real))
        format_real(*real, text, FH_VALUE_ROOM);
    else if (parameter->type == FH_WHOLE && (*whole != 0 || parameter->preset))
        snprintf(text, FH_VALUE_ROOM, "%" PRId64, *whole);
    else if (parameter->type == FH_DIGEST && *whole != 0)
        snprintf(text, FH_VALUE_ROOM, "%016" PRIx64, (uint64_t)*whole);
}

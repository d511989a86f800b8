#include "files/layout.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "files/transfer.h"
#include "model/lattice.h"

/* `size` stays one number, which is the first side. */
static void transfer_later_sides(fh_file *file, fh_model_spec *model)
{
    static const char *const names[FH_MAX_DIMENSION] = {NULL, "parameters/size_y", "parameters/size_z"};
    for (int axis = 1; axis < FH_MAX_DIMENSION; axis++)
        if (fh_file_holds(file, names[axis], model->side[axis] > 0 && !fh_lattice_has_equal_sides(model)))
            fh_file_number(file, names[axis], FH_INT64, &model->side[axis]);
}

/* A parameter that is unset, or newer than the file, has no attribute. */
static void transfer_spec(fh_file *file, fh_spec *spec)
{
    for (const fh_parameter *parameter = fh_parameters; parameter->name; parameter++) {
        char name[64], text[FH_VALUE_ROOM];
        snprintf(name, sizeof name, "parameters/%s", parameter->name);
        fh_spec_get(spec, parameter, text);
        if (!fh_file_holds(file, name, *text))
            continue;
        if (parameter->type == FH_WHOLE || parameter->type == FH_REAL || parameter->type == FH_SIDES) {
            fh_file_number(file, name, parameter->type == FH_REAL ? FH_DOUBLE : FH_INT64,
                           (char *)spec + parameter->offset);
            if (parameter->type == FH_SIDES)
                transfer_later_sides(file, &spec->model);
            fh_spec_get(spec, parameter, text);
        } else {
            fh_file_text(file, name, text, sizeof text);
        }
        fh_status invalid = {0};
        fh_file_require(file, fh_spec_set(spec, parameter, text, &invalid), name);
    }
}

/* A file that is read gives its couplings to the arena. */
static void transfer_couplings(fh_file *file, fh_model_spec *model, fh_arena *arena)
{
    if (!model->couplings_digest)
        return;
    const fh_couplings *given = model->couplings;
    int64_t sites = given ? (int64_t)given->sites : 0, edges = given ? (int64_t)given->count : 0;
    fh_file_count(file, "couplings/sites", &sites, 2, FH_MAX_SITES);
    fh_file_count(file, "couplings/edges", &edges, 1, FH_MAX_EDGES);
    const size_t length = fh_file_ok(file) ? (size_t)edges : 0;
    fh_arena scratch = {0};
    uint32_t *pair = FH_TAKE(&scratch, uint32_t, 2 * length);
    double *strength = FH_TAKE(&scratch, double, length);
    fh_couplings *read = given ? NULL : fh_arena_take(arena, 1, fh_couplings_bytes(length));
    if (fh_file_require(file, pair && strength && (given || read), "couplings")) {
        for (size_t e = 0; given && e < length; e++) {
            pair[2 * e] = given->edge[e].i;
            pair[2 * e + 1] = given->edge[e].j;
            strength[e] = given->edge[e].strength;
        }
        fh_file_array(file, "couplings/pairs", FH_UINT32, pair, FH_SHAPE(length, 2),
                      "sites from 0; on a lattice, 0 and a displacement, which stands for its opposite too");
        fh_file_array(file, "couplings/strength", FH_DOUBLE, strength, FH_SHAPE(length), "J of each pair");
    }
    if (read && fh_file_ok(file)) {
        read->sites = (uint64_t)sites;
        read->count = length;
        for (size_t e = 0; e < length; e++)
            read->edge[e] = (fh_edge){pair[2 * e], pair[2 * e + 1], strength[e]};
        fh_file_require(file, fh_couplings_valid(read), "couplings");
        fh_spec_take_couplings(model, read);
    }
    fh_arena_free(&scratch);
}

static int64_t digest_holding(const fh_model_spec *model, fh_array_name name)
{
    return name < FH_CELL_VECTORS  ? model->table_digest
           : name < FH_SITE_FIELDS ? model->cell_digest
                                   : model->fields_digest;
}

/* Like the couplings. Each array has its shape in two attributes beside it. */
static void transfer_arrays(fh_file *file, fh_model_spec *model, fh_arena *arena)
{
#define ENTRY(constant, name, meaning) {name, name "_rows", name "_columns", meaning},
    static const struct {
        const char *name, *rows, *columns, *meaning;
    } entry[] = {FH_EACH_ARRAY(ENTRY)};
    if (!model->table_digest && !model->cell_digest && !model->fields_digest)
        return;
    fh_arrays shapes = model->arrays ? *model->arrays : (fh_arrays){0};
    for (fh_array_name n = 0; n < FH_ARRAYS; n++)
        if (digest_holding(model, n) && fh_file_holds(file, entry[n].rows, shapes.rows[n] > 0)) {
            fh_file_count(file, entry[n].rows, &shapes.rows[n], 1, FH_MAX_SITES);
            fh_file_count(file, entry[n].columns, &shapes.columns[n], 1,
                          FH_MAX_SITES / FH_MAX(1, shapes.rows[n]));
        }
    fh_arena scratch = {0};
    fh_arrays *copy =
        fh_file_ok(file) ? fh_arena_take(arena ? arena : &scratch, 1, fh_arrays_bytes(&shapes)) : NULL;
    if (fh_file_require(file, copy, "parameters") && copy) {
        memcpy(copy, model->arrays ? model->arrays : &shapes,
               model->arrays ? fh_arrays_bytes(&shapes) : sizeof shapes);
        for (fh_array_name n = 0; n < FH_ARRAYS; n++)
            if (shapes.rows[n] > 0)
                fh_file_array(file, entry[n].name, FH_DOUBLE, copy->value + fh_array_start(copy, n),
                              FH_SHAPE((size_t)shapes.rows[n], (size_t)shapes.columns[n]), entry[n].meaning);
        model->arrays = arena ? copy : model->arrays;
    }
    fh_arena_free(&scratch);
}

static void transfer_origin(fh_file *file, fh_origin *origin)
{
    fh_file_text(file, "code_version", origin->version, sizeof origin->version);
    if (fh_file_holds(file, "build", *origin->build))
        fh_file_text(file, "build", origin->build, sizeof origin->build);
    fh_file_text(file, "kernels", origin->kernels, sizeof origin->kernels);
    fh_file_text(file, "processor", origin->processor, sizeof origin->processor);
    fh_file_text(file, "compiler", origin->compiler, sizeof origin->compiler);
    fh_file_number(file, "workers", FH_INT64, &origin->workers);
    fh_file_number(file, "walker_bytes", FH_INT64, &origin->walker_bytes);
}

static void transfer_term(fh_file *file, fh_scales *scales, double temperature)
{
    fh_term *term = &scales->term;
    term->temperature = temperature;
    fh_file_real(file, "term/sign", &term->sign);
    fh_file_real(file, "term/offset", &term->offset);
    fh_file_real(file, "term/lowest", &term->lowest);
    fh_file_real(file, "term/highest", &term->highest);
    fh_file_real(file, "term/rest_at_least", &term->rest_at_end[0]);
    fh_file_real(file, "term/rest_at_most", &term->rest_at_end[1]);
    fh_set_term_traits(scales);
}

static void transfer_scales(fh_file *file, fh_scales *scales, const fh_model_spec *model)
{
    fh_spin_traits *spin = &scales->spin;
    if (fh_file_reading(file))
        *spin = fh_spin_of(model)->traits(fh_model_q(model));
    if (fh_spin_of(model)->general) {
        fh_file_real(file, "model/room_below", &scales->room_below);
        fh_file_real(file, "model/ordered_phases", &spin->ordered_phases);
        fh_file_real(file, "model/highest_pair_energy", &spin->highest_energy);
        fh_file_real(file, "model/hot_cost", &spin->hot_cost);
        fh_file_real(file, "model/mean_field_beta", &spin->mean_field_beta);
    }
    fh_file_real(file, "model/sites", &scales->sites);
    fh_file_real(file, "model/ground_energy", &scales->ground_energy);
    fh_file_later_real(file, "model/total_coupling", &scales->total_coupling, -scales->ground_energy);
    fh_file_real(file, "model/hot_energy", &scales->hot_energy);
    fh_file_real(file, "model/hot_deviation", &scales->hot_deviation);
    fh_file_real(file, "model/site_coupling", &scales->site_coupling);
    fh_file_real(file, "model/level_spacing", &scales->level_spacing);
    fh_file_real(file, "model/strongest_site", &scales->strongest_site);
    fh_file_real(file, "model/partners", &scales->partners);
    fh_file_later_real(file, "model/cheapest_cut", &scales->cheapest_cut, scales->site_coupling);
    fh_file_later_real(file, "model/typical_coupling", &scales->typical_coupling, 1);
    fh_file_later_real(file, "model/twist_area", &scales->twist_area, 0);
    if (model->walk != FH_IN_ENERGY)
        transfer_term(file, scales, model->temperature);
    fh_file_require(file, scales->sites == fh_kind_of(model)->sites(model), "model/sites");
}

static void transfer_run(fh_file *file, fh_run *run, fh_status *status)
{
    transfer_origin(file, &run->origin);
    transfer_scales(file, &run->scales, &run->spec.model);
    fh_transfer_weights(file, run);
    fh_transfer_learning(file, run, status);
    fh_transfer_production(file, run, status);
}

bool fh_run_write(fh_run *run, const char *temporary, const char *path, bool with_walkers, fh_status *status)
{
    fh_file *file = fh_file_create(temporary, path, status);
    if (!file)
        return false;
    char format[] = "flathist run";
    int64_t version = FH_FORMAT_VERSION;
    fh_file_text(file, "format", format, sizeof format);
    fh_file_number(file, "format_version", FH_INT64, &version);
    transfer_spec(file, &run->spec);
    transfer_couplings(file, &run->spec.model, NULL);
    transfer_arrays(file, &run->spec.model, NULL);
    transfer_run(file, run, status);
    if (with_walkers)
        fh_transfer_walkers(file, run);
    return fh_file_close(file);
}

static bool check_format(fh_file *file, const char *path, fh_status *status)
{
    char format[32] = "";
    int64_t version = 0;
    if (fh_file_holds(file, "format", false) && fh_file_holds(file, "format_version", false)) {
        fh_file_text(file, "format", format, sizeof format);
        fh_file_number(file, "format_version", FH_INT64, &version);
    }
    if (strcmp(format, "flathist run") != 0)
        return FH_FAIL(status, FH_BAD_INPUT, "%s is not a flathist file, though it is HDF5", path);
    return version <= FH_FORMAT_VERSION ||
           FH_FAIL(status, FH_BAD_INPUT,
                   "%s has format version %d, and this flathist reads up to %d: upgrade it", path,
                   (int)version, FH_FORMAT_VERSION);
}

fh_run *fh_run_load(const char *path, fh_status *status)
{
    fh_file *file = fh_file_open(path, status);
    if (!file)
        return NULL;
    fh_spec spec = fh_spec_default();
    fh_status invalid = {0};
    fh_run *run = NULL;
    if (check_format(file, path, status)) {
        transfer_spec(file, &spec);
        run = fh_file_ok(file) ? fh_run_new(&spec, status) : NULL;
    }
    if (run) {
        transfer_couplings(file, &run->spec.model, &run->arena);
        transfer_arrays(file, &run->spec.model, &run->arena);
    }
    if (run && fh_file_ok(file) && fh_file_require(file, fh_spec_check(&run->spec, &invalid), "parameters")) {
        transfer_run(file, run, status);
        if (fh_file_holds(file, "walkers", false) &&
            fh_file_require(file, fh_run_add_walkers(run, status), "walkers"))
            fh_transfer_walkers(file, run);
    }
    if (fh_file_close(file))
        return run;
    fh_run_free(run);
    return NULL;
}

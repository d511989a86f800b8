#include "support.h"

#include <gsl/gsl_statistics_double.h>
#include <unistd.h>

#include "tables/table.h"

void check_close(double actual, double expected, double tolerance, const char *what, int line)
{
    if (!(fabs(actual - expected) <= tolerance))
        fail_msg("line %d: %s is %.12g, not within %.3g of %.12g", line, what, actual, tolerance, expected);
}

fh_estimate mean_of(const double *sample, int count)
{
    return (fh_estimate){gsl_stats_mean(sample, 1, (size_t)count),
                         gsl_stats_sd(sample, 1, (size_t)count) / sqrt(count)};
}

static void require(bool ok, const fh_status *status)
{
    if (!ok) {
        fail_msg("%s", status->message);
        abort(); /* not reached; the analyser cannot see that fail_msg jumps */
    }
}

fh_spec spec_of(const char *words)
{
    fh_spec spec = fh_spec_default();
    fh_status status = {0};
    char copy[256], *rest;
    snprintf(copy, sizeof copy, "%s", words);
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        char *equals = strchr(word, '=');
        if (equals) {
            *equals = '\0';
            require(fh_spec_set(&spec, fh_parameter_named(word), equals + 1, &status), &status);
        }
    }
    return spec;
}

static fh_couplings *uneven_graph(fh_status *status)
{
    enum { SITES = 10 };
    fh_rows rows = {.source = "graph", .unit = "row"};
    fh_random random = random_stream(7);
    for (int i = 0; i < SITES; i++)
        for (int j = i + 1; j < SITES; j++) {
            const double strength = j == i + 1 && i % 7 == 0 ? 4 : fh_random_uniform(&random);
            const bool weak = j > i + 1 && fh_random_below(&random, 3) > 0;
            fh_rows_add(&rows, i, j, weak ? strength / 12 : strength, 0, status);
        }
    fh_couplings *couplings = fh_rows_finish(&rows, status);
    fh_rows_free(&rows);
    return couplings;
}

/* It has no symmetry. */
static const fh_arrays *uneven_table(fh_arena *arena)
{
    static const double pair[] = {-1, 0.3, 0.5, 0.3, -0.7, 0, 0.5, 0, 0.2};
    fh_arrays *arrays = fh_arena_take(arena, 1, sizeof *arrays + sizeof pair);
    arrays->rows[FH_PAIR_ENERGIES] = arrays->columns[FH_PAIR_ENERGIES] = 3;
    memcpy(arrays->value, pair, sizeof pair);
    return arrays;
}

fh_model *model_of(const char *words)
{
    fh_status status = {0};
    fh_spec spec = spec_of(words);
    fh_couplings *graph = strstr(words, "graph") ? uneven_graph(&status) : NULL;
    fh_arena scratch = {0};
    spec.model.couplings = graph;
    spec.model.arrays = strstr(words, "table") ? uneven_table(&scratch) : NULL;
    require(fh_spec_check(&spec, &status), &status);
    fh_model *model = fh_model_new(&spec.model, &status);
    free(graph);
    fh_arena_free(&scratch);
    require(model, &status);
    return model;
}

bool serves(fh_update_kind update, const char *words)
{
    fh_spec spec = spec_of(words);
    spec.model.couplings = strstr(words, "graph") ? &(fh_couplings){0} : NULL;
    return !fh_update_refusal(update, &spec.model);
}

fh_random random_stream(uint64_t seed)
{
    fh_random random;
    fh_random_seed(&random, seed);
    return random;
}

void fill_spins(const fh_model *model, fh_random *random, uint32_t length, uint8_t *spin)
{
    for (uint32_t i = 0; i < model->sites; i++)
        spin[i] = i > 0 && fh_random_below(random, length) > 0
                      ? spin[i - 1]
                      : (uint8_t)fh_random_below(random, (uint32_t)model->q);
}

void *random_spins(fh_model *model, fh_random *random)
{
    void *spins = model->spin->new_aligned(model, &model->arena);
    if (model->scales.spin.modes == 0)
        fill_spins(model, random, 3, spins);
    else
        model->spin->randomise(model, spins, random);
    return spins;
}

double coupling_between(const fh_model *model, uint32_t i, uint32_t j)
{
    const uint32_t size = model->size, sites = model->sites;
    double sum = 0;
    if (model->kind->index == FH_GRAPH) {
        for (const fh_edge *edge = model->graph->edge; edge < model->graph->edge + model->graph->edges;
             edge++)
            sum += edge->i == FH_MIN(i, j) && edge->j == FH_MAX(i, j) ? edge->strength : 0;
        return sum;
    }
    uint32_t displacement = 0;
    for (uint32_t stride = 1; stride < sites; stride *= size)
        displacement += (j / stride % size + size - i / stride % size) % size * stride;
    if (model->kind->index == FH_LONG_RANGE)
        return model->far->coupling[displacement];
    const fh_nearest *nearest = &model->nearest;
    for (size_t n = 0; !nearest->hypercubic && n < model->partners.degree; n++)
        sum += model->partners.site[model->partners.degree * i + n] == j;
    for (uint32_t stride = 1; nearest->hypercubic && stride < sites; stride *= size)
        sum += nearest->helical ? ((i + stride) % sites == j) + ((j + stride) % sites == i)
                                : (displacement == stride) + (displacement == (size - 1) * stride);
    return sum * nearest->coupling;
}

static double alignment(const fh_model *model, const void *spins, uint32_t i, uint32_t j)
{
    if (model->table)
        return -model->table->pair[((const uint8_t *)spins)[i]][((const uint8_t *)spins)[j]];
    if (model->spin == &fh_potts_spin)
        return ((const uint8_t *)spins)[i] == ((const uint8_t *)spins)[j];
    const float *spin = spins;
    double product = 0;
    for (size_t row = 0; row < (size_t)model->q * model->sites; row += model->sites)
        product += (double)spin[row + i] * spin[row + j];
    return model->scales.spin.rank == 2 ? 1.5 * product * product - 0.5 : product;
}

static double energy_of_site(const fh_model *model, const void *spins, uint32_t i)
{
    const float *spin = spins;
    return model->table ? fh_site_energy(model, i, ((const uint8_t *)spins)[i])
           : fh_feels_site_terms(model)
               ? model->anisotropy * fh_square(spin[(size_t)(model->q - 1) * model->sites + i]) -
                     fh_field_at(model, i) * spin[i]
               : 0;
}

double direct_energy(const fh_model *model, const void *spins)
{
    double energy = 0;
    for (uint32_t i = 0; i < model->sites; i++)
        energy += energy_of_site(model, spins, i);
    for (uint32_t i = 0; i < model->sites; i++)
        for (uint32_t j = 0; j < i; j++) {
            const double aligned = alignment(model, spins, i, j);
            energy -= aligned != 0 ? aligned * coupling_between(model, i, j) : 0;
        }
    return energy;
}

static const fh_small_table *small_table(const fh_model *model, fh_arena *arena)
{
    fh_small_table *small = FH_TAKE(arena, fh_small_table, 1);
    memcpy(small->pair, model->table->pair, sizeof small->pair);
    memcpy(small->order, model->table->order, sizeof small->order);
    small->components = model->table->is_potts && !model->stagger ? 0 : model->table->components;
    for (size_t i = 0; i < model->sites; i++) {
        small->staggered[i] = fh_order_sign(model, i) < 0;
        for (size_t a = 0; a < (size_t)model->q; a++)
            small->site[i][a] = fh_site_energy(model, i, a);
    }
    return small;
}

void enumerate_model(const fh_model *model, fh_visitor *visit, void *context)
{
    fh_arena arena = {0};
    fh_small_system system = {model->q, (int)model->sites,
                              .table = model->table ? small_table(model, &arena) : NULL};
    for (uint32_t i = 0; i < model->sites; i++)
        for (uint32_t j = 0; j < i; j++)
            system.coupling[i][j] = system.coupling[j][i] = coupling_between(model, i, j);
    fh_status status = {0};
    require(fh_enumerate(&system, visit, context, &status), &status);
    fh_arena_free(&arena);
}

fh_run *run_begun(const char *words)
{
    fh_status status = {0};
    const fh_spec spec = spec_of(words);
    fh_run *run = fh_run_new(&spec, &status);
    require(run && fh_spec_check(&spec, &status) && fh_run_build_model(run, &status) &&
                fh_run_begin(run, NULL, &status) && fh_run_wake(run, &status),
            &status);
    return run;
}

void run_round(fh_run *run, double seconds, int jobs)
{
    fh_task task[32];
    assert_true(fh_replicas(&run->spec) <= (int64_t)FH_COUNT(task));
    const size_t walkers = fh_run_tasks(run, seconds, task);
    for (size_t w = 0; w < walkers; w++)
        task[w].cost = 1;
    fh_tasks_perform(task, walkers, jobs);
    fh_status status = {0};
    require(fh_run_absorb(run, &task->assignment, &status), &status);
}

void run_to_end(fh_run *run, double seconds, int jobs)
{
    while (run->learner || fh_run_sweeps_left(run) > 0)
        run_round(run, seconds, jobs);
}

scratch_path scratch_file(const void *content, size_t bytes)
{
    scratch_path path;
    const char *folder = getenv("TMPDIR");
    snprintf(path.text, sizeof path.text, "%s/flathist-test-XXXXXX", folder ? folder : "/tmp");
    const int descriptor = mkstemp(path.text);
    assert_true(descriptor >= 0 && write(descriptor, content, bytes) == (ssize_t)bytes);
    close(descriptor);
    return path;
}

fh_meter *meter_for(fh_model *model)
{
    return fh_axes[FH_BY_ENERGY]->create(model, &model->arena);
}

fh_ensemble ensemble_on(const fh_model *model, fh_window window, int bins)
{
    fh_ensemble ensemble = {0};
    fh_ensemble_lay_bins(&ensemble, &model->scales, window, bins, false);
    return ensemble;
}

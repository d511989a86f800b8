/* Vector and nematic spins: unit vectors in single precision (vectors.h). A pair has the energy -J s.s', or
 * -J P_2(s.s') for the three-component directors of a nematic (Lebwohl and Lasher, 1972). */
#include <gsl/gsl_math.h>
#include <gsl/gsl_randist.h>

#include "model/sites.h"
#include "update/update.h"
#include "vector/general.h"
#include "vector/reflection.h"

#define DECLARE(name, constant)                                                                              \
    extern const fh_vector_pairs fh_vectors_on_##name;                                                       \
    extern const fh_update fh_turns_on_##name;
#define PAIRS(name, constant) &fh_vectors_on_##name,
#define SINGLE(name, constant) &fh_turns_on_##name,
FH_EACH_KIND(DECLARE)
static const fh_vector_pairs *const on[] = {FH_EACH_KIND(PAIRS)};

/* By equipartition, at half the excitation. */
static double coldest_beta(const fh_scales *scales, double energy)
{
    const double excitation = fmax(energy, fh_lowest_energy(scales)) - scales->ground_energy;
    return fmin(16 / fh_lowest_temperature(scales), scales->spin.modes * scales->sites / excitation);
}

static fh_spin_traits vector_traits(double q)
{
    return (fh_spin_traits){.states = 1,
                            .ordered_phases = 1,
                            .entropy = INFINITY,
                            .modes = q - 1,
                            .rank = 1,
                            .highest_energy = 1,
                            .hot_variance = 1 / q,
                            .hot_cost = 0.7 / q,
                            .mean_field_beta = q,
                            .coldest_share = 0.2,
                            .traps_defects = true,
                            .survey_error = 0.03,
                            .coldest_beta = coldest_beta};
}

static fh_spin_traits nematic_traits(double q)
{
    fh_spin_traits traits = vector_traits(q);
    traits.rank = 2;
    traits.highest_energy = 0.5;
    traits.hot_variance = 0.2;
    traits.hot_cost = 0.25;
    traits.mean_field_beta = 4.541; /* Maier and Saupe */
    return traits;
}

static const char *nematic_refusal(const fh_model_spec *spec)
{
    const bool long_range = !isnan(spec->sigma) || (spec->couplings && spec->side[0] > 0);
    return long_range
               ? "nematic spins take nearest neighbours or a graph of couplings, and no long-range lattice"
               : NULL;
}

static double workspace_bytes(int components, fh_kind kind, bool counts_transitions)
{
    (void)kind, (void)counts_transitions;
    return 14 + 4 * components;
}

static size_t bytes(int components)
{
    return (size_t)components * sizeof(float);
}

static bool valid(int components, const void *spins, size_t count)
{
    const float *spin = spins;
    for (size_t i = 0; i < count; i++) {
        double square = 0;
        for (size_t c = 0; c < (size_t)components; c++)
            square += fh_square(spin[c * count + i]);
        if (!(fabs(square - 1) < 1e-6))
            return false;
    }
    return true;
}

static void align(const fh_model *model, void *spins)
{
    for (size_t n = 0; n < (size_t)model->q * model->sites; n++)
        ((float *)spins)[n] = n < model->sites ? 1 : 0;
}

static void *new_aligned(const fh_model *model, fh_arena *arena)
{
    float *spin = fh_floats_new(model, (size_t)model->q, arena);
    if (spin)
        align(model, spin);
    return spin;
}

static void randomise(const fh_model *model, void *spins, fh_random *random)
{
    const gsl_rng stream = fh_random_for_gsl(random);
    for (size_t i = 0; i < model->sites; i++) {
        double direction[FH_MAX_COMPONENTS];
        gsl_ran_dir_nd(&stream, (size_t)model->q, direction);
        for (size_t c = 0; c < (size_t)model->q; c++)
            ((float *)spins)[c * model->sites + i] = (float)direction[c];
    }
}

static fh_macrostate measure(const fh_meter *meter, const void *spins)
{
    const fh_model *model = meter->model;
    const double of_pairs = fmax(on[model->kind->index]->energy(meter, spins), -model->scales.total_coupling);
    return (fh_macrostate){of_pairs + (fh_feels_site_terms(model) ? fh_vector_site_energy(model, spins) : 0),
                           fh_vector_order(model, spins), model->walked ? fh_vector_term(model, spins) : 0};
}

static void *new_clusters(const fh_model *model, fh_arena *arena)
{
    return fh_reflection_new(model, on[model->kind->index], arena);
}

typedef struct {
    fh_meter meter;
    float *field;
} thermometer;

static void *new_thermometer(const fh_model *model, bool counts_transitions, fh_arena *arena)
{
    (void)counts_transitions;
    return FH_KEEP(arena, thermometer, fh_meter_new(model, arena),
                   fh_floats_new(model, (size_t)model->q, arena));
}

/* The configurational temperature, beta = <Laplacian of E>/<|gradient of E|^2> on the sphere of any spin. The
 * pair energy is a spherical harmonic of degree l, so the Laplacian is -l (l + n - 2) times the spin's
 * energy, and so are the two terms of W. Each site is divided by its couplings, so that a hub counts as one
 * spin. */
static fh_beta_reading read_temperature(void *context, const void *spins, double guess)
{
    (void)guess;
    const thermometer *own = context;
    const fh_model *model = own->meter.model;
    const size_t sites = model->sites, end = (size_t)model->q * sites;
    const double unit = model->kernel_unit, degree = model->scales.spin.rank;
    const float *spin = spins;
    float *field = own->field;
    on[model->kind->index]->fields(&own->meter, spin, field);
    double energy = 0, information = 1e-9 * unit * unit;
    for (size_t i = 0; i < sites; i++) {
        const fh_site_couplings sum = fh_couplings_at(model, i);
        const double pull = fh_field_at(model, i), last = spin[end - sites + i],
                     coupling = sum.positive - sum.negative,
                     size = sum.positive + sum.negative + fabs(pull) + fabs(model->anisotropy),
                     weight = size > 0 ? model->scales.site_coupling / size : 0;
        field[i] += (float)(pull / unit);
        field[end - sites + i] -= (float)(2 * model->anisotropy * last / unit);
        /* Its Laplacian is 2 D (1 - n s_n^2), of which -2 D (n - 1) s_n^2 comes with the field. */
        energy -= weight * 2 * model->anisotropy * (1 - last * last) / (model->q - 1);
        double along = 0, square = 0;
        for (size_t row = 0; row < end; row += sites) {
            along += (double)field[row + i] * spin[row + i];
            square += fh_square(field[row + i]);
        }
        energy += weight * ((degree - 1) * coupling / 2 - unit * along / degree);
        information += weight * unit * unit * fabs(square - along * along);
    }
    return (fh_beta_reading){-degree * (degree + model->q - 2) * energy / information, information};
}

static fh_layer_sum sum_vectors(const fh_model *model, const void *spins, size_t first, size_t count,
                                double *part)
{
    for (size_t c = 0; c < (size_t)model->q; c++) {
        part[c] = 0;
        for (size_t i = first; i < first + count; i += (size_t)model->cell.sites)
            part[c] += fh_order_sign(model, i) * ((const float *)spins)[c * model->sites + i];
    }
    return (fh_layer_sum){(size_t)model->q, 1, 0};
}

/* P_2(s.s') = (3/2) sum_ab Q_ab Q'_ab, with Q_ab = s_a s_b - delta_ab/3. */
static fh_layer_sum sum_tensors(const fh_model *model, const void *spins, size_t first, size_t count,
                                double *part)
{
    const float *spin = spins;
    for (size_t a = 0; a < 3; a++)
        for (size_t b = 0; b <= a; b++, part++) {
            *part = 0;
            for (size_t i = first; i < first + count; i += (size_t)model->cell.sites)
                *part += fh_order_sign(model, i) *
                         ((double)spin[a * model->sites + i] * spin[b * model->sites + i] - (a == b) / 3.0);
            *part *= a == b ? 1 : sqrt(2);
        }
    return (fh_layer_sum){6, 1.5, 0};
}

/* The direction in the plane of the first two components. A director turns the wheel twice. */
static double hue(const fh_model *model, const void *spins, size_t site)
{
    const float *spin = spins;
    return fmod(
        1 + model->scales.spin.rank * (double)atan2f(spin[model->sites + site], spin[site]) / (2 * M_PI), 1);
}

#define OF_BOTH                                                                                              \
    .workspace_bytes = workspace_bytes, .bytes = bytes, .valid = valid, .new_aligned = new_aligned,          \
    .randomise = randomise, .align = align, .measure = measure, .new_clusters = new_clusters,                \
    .flip_clusters = fh_reflect_clusters, .log_proposal_ratio = fh_embedding_log_ratio,                      \
    .single = {FH_EACH_KIND(SINGLE)}, .new_thermometer = new_thermometer,                                    \
    .read_temperature = read_temperature, .hue = hue

#define OF_VECTORS                                                                                           \
    .takes = FH_NAMES("components", "anisotropy", FH_FIELD_NAMES), .traits = vector_traits, OF_BOTH,         \
    .sum_layer = sum_vectors, .measure_twist = fh_vector_twist
#define OF_DIRECTORS .refusal = nematic_refusal, .traits = nematic_traits, OF_BOTH, .sum_layer = sum_tensors

const fh_spin fh_vector_spin = {OF_VECTORS}, fh_nematic_spin = {OF_DIRECTORS};
const fh_spin fh_general_vector_spin = {OF_VECTORS, .variant_of = &fh_vector_spin,
                                        .general = &fh_general_vectors};
const fh_spin fh_general_nematic_spin = {OF_DIRECTORS, .variant_of = &fh_nematic_spin,
                                         .general = &fh_general_vectors};

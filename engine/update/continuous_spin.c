/* Vector and nematic spins: unit vectors in single precision (model/vectors.h). */
#include <gsl/gsl_randist.h>

#include "update/reflection.h"
#include "update/single.h"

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

static void *new_ground_state(const fh_model *model, fh_arena *arena)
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

typedef struct {
    const fh_model *model;
    fh_transform_room room;
    float *field; /* of a thermometer */
} meter;

static void *new_meter(const fh_model *model, fh_arena *arena)
{
    meter *own = FH_TAKE(arena, meter, 1);
    if (own)
        *own = (meter){model, fh_transform_room_new(model, arena), NULL};
    return own;
}

static fh_macrostate measure(void *context, const void *spins)
{
    const meter *own = context;
    return (fh_macrostate){fh_vector_energy(own->model, own->room, spins),
                           fh_vector_order(own->model, spins)};
}

static void *new_thermometer(const fh_model *model, bool counts_transitions, fh_arena *arena)
{
    (void)counts_transitions;
    meter *own = new_meter(model, arena);
    if (own)
        own->field = fh_floats_new(model, (size_t)model->q, arena);
    return own;
}

/* The configurational temperature, beta = <Laplacian of E>/<|gradient of E|^2> on the spheres of all spins.
 * The pair energy is a spherical harmonic of degree l in each of its spins, so the Laplacian is -2 l (l + n -
 * 2) E. */
static fh_beta_reading read_temperature(void *context, const void *spins, double guess)
{
    (void)guess;
    const meter *own = context;
    const fh_model *model = own->model;
    const size_t sites = model->sites, end = (size_t)model->q * sites;
    const float *spin = spins, *field = own->field;
    fh_vector_fields(model, own->room, spin, own->field);
    double radial = 0, gradient = 1e-9;
    for (size_t i = 0; i < sites; i++) {
        double along = 0, square = 0;
        for (size_t row = 0; row < end; row += sites) {
            along += (double)field[row + i] * spin[row + i];
            square += fh_square(field[row + i]);
        }
        radial += along;
        gradient += fabs(square - along * along);
    }
    const double unit = fh_kernel_unit(model), degree = model->spin == FH_NEMATIC ? 2 : 1;
    const double energy = -unit * radial / (2 * degree) - (degree - 1) * model->scales.ground_energy / 2,
                 information = gradient * unit * unit;
    return (fh_beta_reading){-2 * degree * (degree + model->q - 2) * energy / information, information};
}

static fh_layer_sum sum_vectors(const fh_model *model, const void *spins, size_t first, size_t count,
                                double *part)
{
    for (size_t c = 0; c < (size_t)model->q; c++) {
        part[c] = 0;
        for (size_t i = first; i < first + count; i += (size_t)model->cell.sites)
            part[c] += ((const float *)spins)[c * model->sites + i];
    }
    return (fh_layer_sum){(size_t)model->q, 1, 0};
}

/* P_2(s.s') = (3/2) sum_ab s_a s_b s'_a s'_b - 1/2. */
static fh_layer_sum sum_tensors(const fh_model *model, const void *spins, size_t first, size_t count,
                                double *part)
{
    const float *spin = spins;
    for (size_t a = 0; a < 3; a++)
        for (size_t b = 0; b <= a; b++, part++) {
            *part = 0;
            for (size_t i = first; i < first + count; i += (size_t)model->cell.sites)
                *part += (double)spin[a * model->sites + i] * spin[b * model->sites + i];
            *part *= a == b ? 1 : sqrt(2);
        }
    return (fh_layer_sum){6, 1.5, 0.5};
}

#define CONTINUOUS_SPIN(layer_sum)                                                                           \
    {                                                                                                        \
        .bytes = bytes, .valid = valid, .new_ground_state = new_ground_state, .randomise = randomise,        \
        .align = align, .new_meter = new_meter, .measure = measure, .sum_layer = (layer_sum),                \
        .new_clusters = fh_reflection_new, .flip_clusters = fh_reflect_clusters,                             \
        .log_proposal_ratio = fh_reflection_log_ratio,                                                       \
        .single = {&fh_single_continuous, &fh_single_continuous, &fh_single_continuous},                     \
        .new_thermometer = new_thermometer, .read_temperature = read_temperature                             \
    }

const fh_spin fh_vector_spin = CONTINUOUS_SPIN(sum_vectors), fh_nematic_spin = CONTINUOUS_SPIN(sum_tensors);

#include "local/vector_rule.h"
#include "base/logarithm.h"
#include "vector/vectors.h"

typedef struct {
    fh_floats of[FH_MAX_COMPONENTS];
} vector;

/* The surroundings give a spin the energy -field.s, or in a nematic -(3/2) s.tensor.s. */
typedef struct {
    fh_floats stretch, allowance; /* of a volume; and what the weight may lose, as a logarithm */
    vector field, next;
    fh_floats tensor[3][3]; /* only the lower half is set */
} site;

FH_INLINED fh_floats dot(const vector *a, const vector *b, size_t components)
{
    fh_floats sum = a->of[0] * b->of[0] + a->of[1] * b->of[1];
    FH_UNROLLED (c, components - 2)
        sum += a->of[c + 2] * b->of[c + 2];
    return sum;
}

FH_INLINED vector spins_at(const fh_local *work, size_t place, size_t components)
{
    vector spin = {0};
    FH_UNROLLED (c, components)
        spin.of[c] = (fh_floats)fh_load((const float *)work->spin + c * work->layout.places + place);
    return spin;
}

FH_INLINED void look_around(const fh_local *work, size_t place, float field, size_t components, bool nematic,
                            site *own)
{
    const fh_sublattices *layout = &work->layout;
    const size_t block = place / FH_FLOAT_BLOCK, lane = place % FH_FLOAT_BLOCK;
    vector sum = {
        {work->site_field ? field + (fh_floats)fh_load(work->site_field + place) : field + (fh_floats){0}}};
    fh_floats tensor[3][3] = {0};
    for (const fh_piece *piece = layout->piece + layout->first[block];
         piece < layout->piece + layout->first[block + 1]; piece++) {
        const fh_floats coupling = (fh_floats)fh_load(piece->pattern->coupling + lane);
        const vector other = spins_at(work, piece->place + lane, components);
        FH_UNROLLED (c, components)
            sum.of[c] += coupling * other.of[c];
        FH_UNROLLED (n, 9)
            if (nematic && n % 3 <= n / 3)
                tensor[n / 3][n % 3] += coupling * other.of[n / 3] * other.of[n % 3];
    }
    FH_UNROLLED (n, 9)
        if (nematic && n % 3 <= n / 3)
            own->tensor[n / 3][n % 3] = tensor[n / 3][n % 3];
    FH_UNROLLED (c, components)
        if (!nematic)
            own->field.of[c] = sum.of[c];
}

FH_INLINED vector row_of(const site *own, size_t a)
{
    return (vector){{own->tensor[a][0], own->tensor[FH_MAX(a, 1)][FH_MIN(a, 1)], own->tensor[2][a]}};
}

FH_INLINED vector times_tensor(const site *own, const vector *v)
{
    vector product = {0};
    FH_UNROLLED (c, 3) {
        const vector row = row_of(own, c);
        product.of[c] = dot(&row, v, 3);
    }
    return product;
}

/* Two steps of the power method, from the row with the largest diagonal. The length of the result is about
 * its eigenvalue, and it takes the place of the field. */
FH_INLINED void find_director(site *own)
{
    const fh_integers first =
                          (own->tensor[0][0] > own->tensor[1][1]) & (own->tensor[0][0] > own->tensor[2][2]),
                      second = own->tensor[1][1] > own->tensor[2][2];
    vector start = {0};
    FH_UNROLLED (c, 3)
        start.of[c] = (fh_floats)fh_select(
            first, (fh_words)row_of(own, 0).of[c],
            fh_select(second, (fh_words)row_of(own, 1).of[c], (fh_words)row_of(own, 2).of[c]));
    const vector once = times_tensor(own, &start), twice = times_tensor(own, &once);
    const fh_floats scale = 1 / (dot(&start, &start, 3) + 1e-20F);
    FH_UNROLLED (c, 3)
        own->field.of[c] = scale * twice.of[c];
}

/* One step of Newton's method puts the length back to 1. */
FH_INLINED vector unit(const vector *spin, size_t components)
{
    const fh_floats scale = 1.5F - 0.5F * dot(spin, spin, components);
    vector scaled = {0};
    FH_UNROLLED (c, components)
        scaled.of[c] = scale * spin->of[c];
    return scaled;
}

FH_INLINED void put_spins(const fh_local *work, size_t place, const vector *spin, size_t components)
{
    FH_UNROLLED (c, components)
        fh_store((float *)work->spin + c * work->layout.places + place, (fh_words)spin->of[c]);
}

/* Without a field the spin is only reversed, which undoes itself too. */
FH_INLINED void over_relax(const vector *spin, size_t components, site *own)
{
    const fh_floats square = dot(&own->field, &own->field, components),
                    along = (fh_floats)((fh_integers)(2 * dot(&own->field, spin, components) / square) &
                                        (square > 1e-30F));
    FH_UNROLLED (c, components)
        own->next.of[c] = along * own->field.of[c] - spin->of[c];
    own->stretch = (fh_floats){0} + 1;
}

/* It is left in `next`, and stays inside the sphere however it is rounded. */
FH_INLINED void find_point(const fh_turns *turns, size_t n, size_t components, site *own)
{
    vector pull = {0};
    FH_UNROLLED (c, components)
        pull.of[c] = turns->stiffness * own->field.of[c];
    FH_UNROLLED (c, components)
        if (turns->loudness > 0)
            pull.of[c] += turns->loudness * 0x1p-31F *
                          __builtin_convertvector(
                              (fh_integers)(fh_load(turns->noise[c / 4] + n) << 8 * (c % 4)), fh_floats);
    fh_floats length = dot(&pull, &pull, components) + turns->floor * turns->floor;
    for (int lane = 0; lane < FH_LANES; lane++)
        length[lane] = sqrtf(length[lane]);
    const fh_floats scale = 1 / (1.0001F * length + turns->lag);
    FH_UNROLLED (c, components)
        own->next.of[c] = scale * pull.of[c];
}

/* The chord leads from s to p + k (p - s), with k = (1 - p.p)/|p - s|^2. That stretches the sphere by k in
 * every direction. A director takes the point on its own side, and must not leave that side. */
FH_INLINED void follow_chord(const vector *spin, size_t components, bool nematic, site *own)
{
    vector point = {0}, chord = {0};
    const fh_words side = nematic ? (fh_words)dot(&own->next, spin, components) & 0x80000000U : (fh_words){0};
    FH_UNROLLED (c, components) {
        point.of[c] = (fh_floats)((fh_words)own->next.of[c] ^ side);
        chord.of[c] = point.of[c] - spin->of[c];
    }
    const fh_floats square = dot(&point, &point, components);
    fh_floats k = (1 - square) / dot(&chord, &chord, components);
    own->stretch = k;
    for (size_t c = 2; c < components; c++)
        own->stretch *= k;
    if (nematic) /* -1 leads back to s */
        k = (fh_floats)fh_select(square + k * dot(&point, &chord, components) > 0, (fh_words)k,
                                 (fh_words)((fh_floats){0} - 1));
    FH_UNROLLED (c, components)
        own->next.of[c] = point.of[c] + k * chord.of[c];
}

FH_INLINED double test_turns(const fh_local *work, size_t first, size_t count, size_t components,
                             bool nematic, const site *batch)
{
    const fh_model *model = work->model;
    const float beta = (float)(work->bath.beta * model->scales.strongest_site),
                force = (float)work->bath.force,
                anisotropy = (float)(model->anisotropy / model->scales.strongest_site);
    const fh_walked_sum walked = model->walked;
    fh_sum_of_lanes change = {0};
    for (size_t n = 0; n < count; n += FH_LANES) {
        const site *own = batch + n / FH_LANES;
        const vector before = spins_at(work, first + n, components);
        vector after = unit(&own->next, components), step = {0}, sum = {0};
        FH_UNROLLED (c, components) {
            step.of[c] = after.of[c] - before.of[c];
            sum.of[c] = after.of[c] + before.of[c];
        }
        const vector pull = nematic ? times_tensor(own, &sum) : own->field;
        const fh_floats squares = step.of[components - 1] * sum.of[components - 1],
                        rise = anisotropy * squares - (nematic ? 1.5F : 1) * dot(&pull, &step, components),
                        term = walked == FH_IN_FIELD ? step.of[0] : squares;
        const fh_integers real = dot(&before, &before, components) > 0; /* a ghost stays 0 */
        const fh_integers taken = real & (beta * rise + force * term <= own->allowance);
        change.part[n % FH_SUMMED_LANES / FH_LANES] +=
            (fh_floats)((fh_integers)(walked ? term : rise) & taken);
        FH_UNROLLED (c, components)
            after.of[c] = (fh_floats)fh_select(taken, (fh_words)after.of[c], (fh_words)before.of[c]);
        put_spins(work, first + n, &after, components);
    }
    return fh_total_of_lanes(&change);
}

/* Each step goes through a whole batch, since one long loop would wait on its own results. */
FH_INLINED double move_blocks(const fh_local *shared, size_t first_block, size_t blocks, size_t components,
                              bool nematic)
{
    const fh_local own = *shared, *work = &own; /* which no store can change */
    const size_t first = first_block * FH_FLOAT_BLOCK, count = blocks * FH_FLOAT_BLOCK;
    const float field = (float)(work->model->field / work->model->scales.strongest_site);
    site batch[FH_TURNED_AT_ONCE / FH_LANES];
    for (size_t n = 0; n < count; n += FH_LANES)
        look_around(work, first + n, field, components, nematic, batch + n / FH_LANES);
    for (size_t n = 0; nematic && n < count; n += FH_LANES)
        find_director(batch + n / FH_LANES);
    const fh_turns *turns = work->own;
    const bool by_chord = turns->by_chord;
    for (size_t n = 0; by_chord && n < count; n += FH_LANES)
        find_point(turns, n, components, batch + n / FH_LANES);
    for (size_t n = 0; n < count; n += FH_LANES) {
        const vector spin = spins_at(work, first + n, components);
        if (by_chord)
            follow_chord(&spin, components, nematic, batch + n / FH_LANES);
        else
            over_relax(&spin, components, batch + n / FH_LANES);
    }
    for (size_t n = 0; turns->tested && n < count; n += FH_LANES)
        batch[n / FH_LANES].allowance =
            fh_minus_logarithm(fh_uniform_of(fh_load(turns->test + n)) / batch[n / FH_LANES].stretch);
    if (turns->tested)
        return test_turns(work, first, count, components, nematic, batch);
    for (size_t n = 0; n < count; n += FH_LANES) {
        const vector after = unit(&batch[n / FH_LANES].next, components);
        put_spins(work, first + n, &after, components);
    }
    return 0;
}

static double move(const fh_local *work, size_t first_block, size_t blocks)
{
    const size_t components = (size_t)work->model->q;
    return fh_is_nematic(work->model) ? move_blocks(work, first_block, blocks, 3, true)
           : components == 2          ? move_blocks(work, first_block, blocks, 2, false)
           : components == 3          ? move_blocks(work, first_block, blocks, 3, false)
                                      : move_blocks(work, first_block, blocks, components, false);
}

FH_KERNEL_TABLE(fh_vector_rule_kernels) = {.move = move};

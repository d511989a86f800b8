#include "vector/reflection.h"
#include "update/events.h"
#include "vector/link_lanes.h"

static void project(const fh_reflection *work, const float *spin)
{
    const size_t sites = work->model->sites, components = (size_t)work->model->q;
    for (size_t i = 0; i < sites; i += FH_LANES) {
        fh_floats sum = {0};
        for (size_t c = 0; c < components; c++)
            sum += work->direction[c] * (fh_floats)fh_load(spin + c * sites + i);
        fh_store(work->along + i, (fh_words)sum);
    }
}

static inline fh_floats positive_part(fh_floats value)
{
    return (fh_floats)((fh_integers)value & (value > 0));
}

/* Reflecting one spin turns the cosine c of a pair into c - 2x, with x = (s.r)(s'.r). */
static void first_events(const fh_reflection *work, const fh_link_batch *links, const float *spin, float beta,
                         uint64_t *bond, fh_batch_sums *sums)
{
    const fh_link_batch batch = *links;
    const bool nematic = fh_is_nematic(work->model);
    const size_t sites = work->model->sites;
    const float *along = work->along, *wait = work->variate;
    fh_sum_of_lanes cost = {0}, later = {0};
    for (size_t word = 0; word < batch.count / 64; word++) {
        uint64_t bits = 0;
#pragma GCC unroll 16
        for (size_t lane = 0; lane < 64; lane += FH_LANES) {
            const size_t n = 64 * word + lane, v = lane / FH_LANES % FH_COUNT(cost.part);
            const fh_floats x = fh_link_product(&batch, n, along);
            const fh_floats u = fh_link_weighted(
                &batch, n,
                positive_part(nematic ? 6 * x * (fh_link_cosine(&batch, n, spin, sites, 3) - x) : 2 * x));
            const fh_floats left = beta * u - (fh_floats)fh_load(wait + n);
            cost.part[v] += u;
            later.part[v] += positive_part(left);
            bits |= (uint64_t)fh_bits_true(left > 0) << lane;
        }
        bond[word] = bits;
        sums->bonds += fh_bit_count(bits);
    }
    sums->cost += fh_total_of_lanes(&cost);
    sums->later_events += fh_total_of_lanes(&later);
}

static uint32_t scatter(fh_reflection *work, fh_span span, const fh_alias_table *alias, size_t events)
{
    fh_draw_event_sites(&work->forest, span, alias, events);
    uint32_t *start = work->forest.word, *end = start + FH_EVENT_BATCH;
    fh_store(end + events, (fh_words){0}); /* the lanes past the last event need a site too */
    fh_edges edges = work->forest.edges;
    for (size_t n = 0; n < events; n += FH_LANES) {
        const fh_floats chance =
            (__builtin_convertvector((fh_integers)(fh_load(work->variate + n) >> 8), fh_floats) + 0.5F) *
            0x1p-24F;
        const unsigned bits = fh_bits_true(chance < (fh_floats)fh_gather(work->along, start + n) *
                                                        (fh_floats)fh_gather(work->along, end + n)) &
                              fh_bits_within(events - n);
        fh_store_picked(edges.from + edges.count, fh_load(start + n), bits);
        fh_store_picked(edges.to + edges.count, fh_load(end + n), bits);
        edges.count += fh_bit_count(bits);
    }
    const size_t kept = edges.count - work->forest.edges.count;
    work->forest.edges.count = edges.count;
    return (uint32_t)kept;
}

/* One step of Newton's method puts the length back to 1, so rounding errors never add up. */
static void reflect(const fh_reflection *work, const float *restrict spin, float *restrict flipped)
{
    enum { BLOCK = 256 };
    const size_t sites = work->model->sites;
    for (size_t first = 0; first < sites; first += BLOCK) {
        const size_t count = FH_MIN(BLOCK, sites - first);
        float step[BLOCK], square[BLOCK] = {0};
        for (size_t n = 0; n < count; n++)
            step[n] = 2 * (float)work->turns[first + n] * work->along[first + n];
        for (size_t c = 0, row = first; c < (size_t)work->model->q; c++, row += sites) {
            const float r = work->direction[c];
            for (size_t n = 0; n < count; n++) {
                const float value = flipped[row + n] = spin[row + n] - step[n] * r;
                square[n] += value * value;
            }
        }
        for (size_t c = 0, row = first; c < (size_t)work->model->q; c++, row += sites)
            for (size_t n = 0; n < count; n++)
                flipped[row + n] *= 1.5F - 0.5F * square[n];
    }
}

FH_KERNEL_TABLE(fh_reflection_kernels) = {
    .project = project, .first_events = first_events, .scatter = scatter, .reflect = reflect};

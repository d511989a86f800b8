#include "vector/reflection.h"
#include "update/events.h"
#include "update/link_lanes.h"

static void project(const fh_reflection *work, const float *spin)
{
    const size_t sites = work->embedding.model->sites, components = (size_t)work->embedding.model->q;
    for (size_t i = 0; i < sites; i += FH_LANES) {
        fh_floats sum = {0};
        for (size_t c = 0; c < components; c++)
            sum += work->direction[c] * (fh_floats)fh_load(spin + c * sites + i);
        fh_store(work->along + i, (fh_words)sum);
    }
}

/* Reflecting one spin turns the cosine c of a pair into c - 2x, with x = (s.r)(s'.r). */
static void first_events(const fh_embedding *work, const fh_link_batch *links, const void *spins, float beta,
                         uint64_t *bond, fh_event_sums *sums)
{
    const fh_link_batch batch = *links;
    const bool nematic = fh_is_nematic(work->model);
    const size_t sites = work->model->sites;
    const float *spin = spins, *along = ((const fh_reflection *)work)->along, *wait = work->ghost.variate;
    const float factor = (nematic ? 6.0F : 2.0F) * (work->model->nearest.coupling < 0 ? -1.0F : 1.0F);
    fh_sum_of_lanes cost = {0}, later = {0};
    for (size_t word = 0; word < batch.count / 64; word++) {
        uint64_t bits = 0;
#pragma GCC unroll 16
        for (size_t lane = 0; lane < 64; lane += FH_LANES) {
            const size_t n = 64 * word + lane, v = lane / FH_LANES % FH_COUNT(cost.part);
            const fh_floats x = fh_link_product(&batch, n, along);
            const fh_floats u = fh_positive_part(fh_link_weighted(
                &batch, n,
                nematic ? factor * x * (fh_link_cosine(&batch, n, spin, sites, 3) - x) : factor * x));
            const fh_floats left = beta * u - (fh_floats)fh_load(wait + n);
            cost.part[v] += u;
            later.part[v] += fh_positive_part(left);
            bits |= (uint64_t)fh_bits_true(left > 0) << lane;
        }
        bond[word] = bits;
        sums->bonds += fh_bit_count(bits);
    }
    sums->cost += fh_total_of_lanes(&cost);
    sums->later_events += fh_total_of_lanes(&later);
}

static uint32_t scatter(fh_embedding *embedding, const void *spins, fh_span span, const fh_alias_table *alias,
                        size_t events)
{
    (void)spins;
    fh_forest *forest = &embedding->forest;
    const float *along = ((const fh_reflection *)embedding)->along;
    fh_draw_event_sites(forest, span, alias, events);
    uint32_t *start = forest->word, *end = start + FH_EVENT_BATCH;
    fh_store(end + events, (fh_words){0}); /* the lanes past the last event need a site too */
    fh_edges edges = forest->edges;
    for (size_t n = 0; n < events; n += FH_LANES)
        fh_keep_events(forest, embedding->ghost.variate, n, events,
                       (fh_floats)fh_gather(along, start + n) * (fh_floats)fh_gather(along, end + n), &edges);
    const size_t kept = edges.count - forest->edges.count;
    forest->edges.count = edges.count;
    return (uint32_t)kept;
}

/* A reflection takes 2 (s.r) r from a spin. */
static void cost_at_sites(const fh_reflection *work, const float *restrict spin)
{
    const fh_model *model = work->embedding.model;
    const size_t sites = model->sites;
    const double per_unit = 1 / fabs(model->kernel_unit);
    const float *restrict last = spin + (size_t)(model->q - 1) * sites, *restrict along = work->along;
    const float first_step = 2 * work->direction[0], last_step = 2 * work->direction[model->q - 1],
                anisotropy = (float)(model->anisotropy * per_unit);
    float *restrict cost = work->embedding.ghost.cost;
    for (size_t i = 0; i < sites; i++) {
        const float fall = last_step * along[i];
        cost[i] = (float)(fh_field_at(model, i) * per_unit) * first_step * along[i] +
                  anisotropy * fall * (fall - 2 * last[i]);
    }
}

static void steps(const fh_reflection *work, const float *restrict spin, float *restrict step)
{
    const fh_model *model = work->embedding.model;
    const size_t sites = model->sites, c = model->walked == FH_IN_FIELD ? 0 : (size_t)model->q - 1;
    const float *restrict along = work->along, twice = 2 * work->direction[c];
    for (size_t i = 0; i < sites; i++) {
        const float fall = twice * along[i];
        step[i] = c == 0 ? -fall : fall * (fall - 2 * spin[c * sites + i]);
    }
}

/* One step of Newton's method puts the length back to 1, so rounding errors never add up. */
static void reflect(const fh_reflection *work, const float *restrict spin, float *restrict flipped)
{
    enum { BLOCK = 256 };
    const size_t sites = work->embedding.model->sites;
    for (size_t first = 0; first < sites; first += BLOCK) {
        const size_t count = FH_MIN(BLOCK, sites - first);
        float step[BLOCK], square[BLOCK] = {0};
        for (size_t n = 0; n < count; n++)
            step[n] = 2 * (float)work->embedding.turns[first + n] * work->along[first + n];
        for (size_t c = 0, row = first; c < (size_t)work->embedding.model->q; c++, row += sites) {
            const float r = work->direction[c];
            for (size_t n = 0; n < count; n++) {
                const float value = flipped[row + n] = spin[row + n] - step[n] * r;
                square[n] += value * value;
            }
        }
        for (size_t c = 0, row = first; c < (size_t)work->embedding.model->q; c++, row += sites)
            for (size_t n = 0; n < count; n++)
                flipped[row + n] *= 1.5F - 0.5F * square[n];
    }
}

FH_KERNEL_TABLE(fh_reflection_kernels) = {.project = project,
                                          .first_events = first_events,
                                          .scatter = scatter,
                                          .cost_at_sites = cost_at_sites,
                                          .steps = steps,
                                          .reflect = reflect};

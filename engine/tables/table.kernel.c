#include "tables/table.h"
#include "update/events.h"
#include "update/link_lanes.h"

/* The states at the two ends of a batch's links. */
typedef struct {
    const uint8_t *from, *to;
    uint8_t gathered[2][FH_LINK_BATCH];
} ends;

static inline void find_ends(const fh_link_batch *batch, const uint8_t *spin, ends *states)
{
    states->from = batch->from ? states->gathered[0] : spin + batch->first;
    states->to = batch->from ? states->gathered[1] : spin + batch->first - batch->back;
    for (size_t n = 0; batch->from && n < batch->count; n++) {
        states->gathered[0][n] = (uint8_t)fh_scalar(spin[batch->from[n]]);
        states->gathered[1][n] = (uint8_t)fh_scalar(spin[batch->to[n]]);
    }
}

/* `count` is a multiple of 64. A small table is held in registers. */
static inline void look_up(const fh_pair_values *values, int q, const uint8_t *a, const uint8_t *b,
                           size_t count, float *restrict result)
{
    if (fh_permutes(q)) {
        memset(result, 0, count * sizeof *result);
        for (int state = 0; state < q; state++) {
            const fh_words row = fh_load(values->of[state]);
            for (size_t n = 0; n < count; n += FH_LANES)
                fh_store(result + n,
                         fh_load(result + n) | (fh_permuted(row, fh_widened(b + n)) &
                                                (fh_words)(fh_widened(a + n) == (uint32_t)state)));
        }
        return;
    }
#pragma GCC unroll 8
    for (size_t n = 0; n < count; n++)
        result[n] = values->of[fh_scalar(a[n])][b[n]];
}

static double link_sum(const fh_model *model, const fh_link_batch *links, const uint8_t *spin,
                       const fh_pair_values *values)
{
    const fh_link_batch batch = *links;
    ends states;
    float value[FH_LINK_BATCH];
    find_ends(&batch, spin, &states);
    look_up(values, model->q, states.from, states.to, batch.count, value);
    fh_sum_of_lanes sum = {0};
    for (size_t first = 0; first < batch.count; first += FH_SUMMED_LANES)
        for (size_t v = 0, n = first; v < FH_COUNT(sum.part); v++, n += FH_LANES)
            sum.part[v] += fh_link_weighted(&batch, n, (fh_floats)fh_load(value + n));
    return fh_total_of_lanes(&sum);
}

static inline void weigh(const fh_link_batch *links, float factor, float *value)
{
    const fh_link_batch batch = *links;
    for (size_t n = 0; n < batch.count; n += FH_LANES)
        fh_store(value + n, (fh_words)fh_link_weighted(&batch, n, factor * (fh_floats)fh_load(value + n)));
}

static void first_events(const fh_embedding *work, const fh_link_batch *batch, const void *spins, float beta,
                         uint64_t *bond, fh_event_sums *sums)
{
    const fh_model *model = work->model;
    ends states;
    float cost[FH_LINK_BATCH];
    find_ends(batch, spins, &states);
    look_up(&((const fh_table_clusters *)work)->coupling, model->q, states.from, states.to, batch->count,
            cost);
    weigh(batch, (float)copysign(model->table->unit, model->nearest.coupling), cost);
    FH_KERNELS(fh_event_kernels, model->isa)
        ->first_events(cost, work->ghost.variate, batch->count, beta, bond, sums);
}

static uint32_t scatter(fh_embedding *embedding, const void *spins, fh_span span, const fh_alias_table *alias,
                        size_t events)
{
    const fh_table_clusters *work = (const fh_table_clusters *)embedding;
    const uint8_t *spin = spins;
    fh_forest *forest = &embedding->forest;
    float chance[FH_EVENT_BATCH];
    fh_draw_event_sites(forest, span, alias, events);
    for (size_t n = 0; n < fh_round_up(events, FH_LANES); n++)
        chance[n] =
            n < events ? work->coupling.of[spin[forest->word[n]]][spin[forest->word[FH_EVENT_BATCH + n]]] : 0;
    fh_edges edges = forest->edges;
    for (size_t n = 0; n < events; n += FH_LANES)
        fh_keep_events(forest, embedding->ghost.variate, n, events,
                       (fh_floats)fh_load(chance + n) / work->largest_coupling, &edges);
    const size_t kept = edges.count - forest->edges.count;
    forest->edges.count = edges.count;
    return (uint32_t)kept;
}

/* A slot without a link adds 0, perhaps in the margin. */
static void add_to_ends(const fh_model *model, const fh_link_batch *batch, const uint8_t *spin,
                        const fh_pair_values *values, float factor, float *sum)
{
    ends states;
    float value[FH_LINK_BATCH];
    find_ends(batch, spin, &states);
    for (size_t end = 0, count = batch->count; end < 2; end++) {
        look_up(values, model->q, end ? states.to : states.from, end ? states.from : states.to, count, value);
        weigh(batch, factor, value);
        const uint32_t *site = end ? batch->to : batch->from;
        float *restrict row = sum + batch->first - end * batch->back;
        for (size_t n = 0; site && n < count; n++)
            sum[site[n]] += value[n];
        for (size_t n = 0; !site && n < count; n++)
            row[n] += value[n];
    }
}

static void by_state(const fh_model *model, const uint8_t *spin, const float *value, float *restrict result)
{
    const size_t sites = model->sites;
    size_t i = 0;
    for (const fh_words row = fh_load(value); fh_permutes(model->q) && i + FH_LANES <= sites; i += FH_LANES)
        fh_store(result + i, fh_permuted(row, fh_widened(spin + i)));
    for (; i < sites; i++)
        result[i] = value[spin[i]];
}

static uint64_t keep_favoured(const fh_model *model, const uint8_t *spin, uint64_t *bit)
{
    static const uint8_t first_state[64] = {0};
    const uint64_t inverted = model->field < 0 ? UINT64_MAX : 0;
    uint64_t kept = 0;
    for (size_t i = 0, sites = model->sites; i < sites; i += 64) {
        const uint64_t within = sites - i < 64 ? (UINT64_C(1) << (sites - i)) - 1 : UINT64_MAX;
        kept += fh_bit_count(bit[i / 64] &= within & (fh_equal_among_64(spin + i, first_state) ^ inverted));
    }
    return kept;
}

static void flip(const fh_model *model, const uint8_t *restrict turns, const uint8_t *image,
                 const uint8_t *restrict spin, uint8_t *restrict flipped)
{
    enum { FEW_STATES = 12 };
    const size_t sites = model->sites, q = (size_t)model->q;
    for (size_t i = 0; q > FEW_STATES && i < sites; i++)
        flipped[i] = (uint8_t)(spin[i] ^ ((spin[i] ^ image[spin[i]]) & -turns[i]));
    for (size_t i = 0; q <= FEW_STATES && i < sites; i += sizeof(fh_bytes)) {
        const fh_bytes before = (fh_bytes)fh_load(spin + i);
        fh_bytes change = {0};
        for (size_t state = 0; state < q; state++)
            change |= (fh_bytes)(before == (uint8_t)state) & (uint8_t)(state ^ image[state]);
        fh_store(flipped + i, (fh_words)(before ^ (change & -(fh_bytes)fh_load(turns + i))));
    }
}

FH_KERNEL_TABLE(fh_table_kernels) = {.link_sum = link_sum,
                                     .first_events = first_events,
                                     .scatter = scatter,
                                     .add_to_ends = add_to_ends,
                                     .by_state = by_state,
                                     .keep_favoured = keep_favoured,
                                     .flip = flip};

#include "local/table_rule.h"
#include "base/simd.h"

typedef uint8_t narrow __attribute__((vector_size(FH_LANES)));

static inline fh_floats only_where(fh_integers mask, fh_floats value)
{
    return (fh_floats)((fh_integers)value & mask);
}

static inline fh_floats change_in(const float *row, int q, fh_words from, fh_words to)
{
    if (fh_permutes(q))
        return (fh_floats)fh_permuted(fh_load(row), to) - (fh_floats)fh_permuted(fh_load(row), from);
    fh_floats change;
    for (int lane = 0; lane < FH_LANES; lane++)
        change[lane] = row[to[lane]] - row[from[lane]];
    return change;
}

/* What the pair with each neighbour gains. A small table's changes have been worked out for every state. */
static inline fh_floats change_of_pair(const fh_table *table, int q, const fh_floats *by_state, fh_words from,
                                       fh_words to, fh_words other)
{
    fh_floats change = {0};
    if (!table || table->is_potts)
        return __builtin_convertvector((other == to) - (other == from), fh_floats);
    for (uint32_t state = 0; fh_permutes(q) && state < (uint32_t)q; state++)
        change = (fh_floats)fh_select(other == state, (fh_words)by_state[state], (fh_words)change);
    for (int lane = 0; !fh_permutes(q) && lane < FH_LANES; lane++)
        change[lane] = table->rounded.of[to[lane]][other[lane]] - table->rounded.of[from[lane]][other[lane]];
    return change;
}

static inline fh_floats change_of_pairs(const fh_local *work, size_t block, size_t lane, fh_words from,
                                        fh_words to)
{
    const fh_sublattices *layout = &work->layout;
    const fh_table *table = work->model->table;
    const int q = work->model->q;
    fh_floats by_state[8], sum = {0};
    for (int state = 0; table && !table->is_potts && fh_permutes(q) && state < q; state++)
        by_state[state] = change_in(table->rounded.of[state], q, from, to);
    for (const fh_piece *piece = layout->piece + layout->first[block];
         piece < layout->piece + layout->first[block + 1]; piece++)
        sum += (fh_floats)fh_load(piece->pattern->coupling + lane) *
               change_of_pair(table, q, by_state, from, to,
                              fh_widened((const uint8_t *)work->spin + piece->place + lane));
    return table ? (float)table->unit * sum : sum;
}

static double move(const fh_local *work, size_t first_block, size_t blocks, const uint32_t *word,
                   const float *allowance)
{
    const fh_model *model = work->model;
    const fh_site_rows *rows = work->own;
    const int q = model->q;
    const float beta = (float)(work->bath.beta * model->scales.strongest_site),
                force = (float)work->bath.force;
    fh_sum_of_lanes change = {0};
    for (size_t block = first_block, n = 0; block < first_block + blocks; block++)
        for (size_t lane = 0; lane < FH_FLOAT_BLOCK; lane += FH_LANES, n += FH_LANES) {
            const size_t place = block * FH_FLOAT_BLOCK + lane;
            const fh_words own = fh_widened((const uint8_t *)work->spin + place), drawn = fh_load(word + n);
            /* One spin in 32 rests, or two states could go round in circles. */
            const fh_integers tries = (own != FH_MAX_STATES) & ((drawn & 31) != 0);
            const fh_words from = own & (fh_words)tries,
                           turned = from + 1 + fh_scaled(drawn, (uint32_t)q - 1),
                           to = fh_lesser(turned, turned - (uint32_t)q);
            fh_floats rise = change_of_pairs(work, block, lane, from, to), step = {0};
            if (model->table)
                rise += change_in(rows->site, q, from, to);
            if (work->site_field)
                rise -= (fh_floats)fh_load(work->site_field + place) * change_in(rows->moment, q, from, to);
            if (model->term_scales)
                step = change_in(rows->walked, q, from, to);
            const fh_integers taken =
                tries & (beta * rise + force * step <= (fh_floats)fh_load(allowance + n));
            const narrow after = __builtin_convertvector(fh_select(taken, to, own), narrow);
            memcpy((uint8_t *)work->spin + place, &after, sizeof after);
            change.part[lane / FH_LANES] += only_where(taken, model->term_scales ? step : rise);
        }
    return fh_total_of_lanes(&change);
}

FH_KERNEL_TABLE(fh_table_rule_kernels) = {.move = move};

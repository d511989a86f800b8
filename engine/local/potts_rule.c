#include "local/potts_rule.h"

/* Were any move certain, two states could go round in circles. */
static const double likeliest = 31.0 / 32;

static void set_chance(fh_chances *chances, int n, double probability)
{
    const double scaled = 65536 * probability;
    const int whole = FH_MIN((int)scaled, 65535);
    chances->high[n] = (uint8_t)(whole >> 8 ^ 128);
    chances->low[n] = (uint8_t)(whole ^ 128);
    chances->rest[n] = scaled - whole;
}

/* Returns the weight of the free states. A wasted byte counts as one more, which is never taken. */
static double draw_among(fh_potts_chances *table, int states)
{
    table->states = (uint8_t)states;
    table->wasted = (uint8_t)(256 % states);
    return states * 256.0 / (256 - table->wasted);
}

static void tune_for_four(fh_potts_chances *table, int q, double x)
{
    const double free = draw_among(table, q), one = x - 1, two = x * x - 1;
    const struct {
        int pairs;
        double leader, copies;
    } cases[] = {
        {0, 0, 4 * one}, {1, two, 2 * one}, {2, two, two}, {3, x * x * x - 1, one}, {6, two * (two + 2), 0}};
    for (size_t n = 0; n < FH_COUNT(cases); n++) {
        const double leader = cases[n].leader, rest = free + cases[n].copies;
        const double rate = likeliest / FH_MAX(leader, rest), stays_out = 1 - rate * leader,
                     leaves = (leader * rate * rest + stays_out) / (leader + 1), share = free / rest;
        set_chance(&table->to[FH_BE_FREE], cases[n].pairs, stays_out * share);
        set_chance(&table->to[FH_BE_FREE_OR_COPY], cases[n].pairs, stays_out);
        set_chance(&table->to[FH_BE_FREE], FH_WITH_LEADER + cases[n].pairs, leaves * share);
        set_chance(&table->to[FH_BE_FREE_OR_COPY], FH_WITH_LEADER + cases[n].pairs, leaves);
    }
}

static void tune_for_six(fh_potts_chances *table, int q, double x)
{
    double odds = 1 / draw_among(table, q - 1); /* of the leader against the others */
    for (int n = 0; n <= FH_SIX; n++, odds *= x) {
        set_chance(&table->to[FH_JOIN], n, likeliest * FH_MIN(odds, 1));
        set_chance(&table->to[FH_LEAVE], n, likeliest * FH_MIN(1 / odds, 1));
    }
}

void fh_find_chances(fh_potts_chances *table, int q, size_t slots, double x)
{
    (slots == FH_FOUR ? tune_for_four : tune_for_six)(table, q, x);
}

static void tune(fh_local *work)
{
    fh_find_chances(work->own, work->model->q, work->layout.slots,
                    exp(fmin(work->bath.beta * work->model->nearest.coupling, 100)));
}

static double move(fh_local *work, size_t stage, size_t first_block, size_t blocks, fh_random *random)
{
    (void)stage;
    const fh_model *model = work->model;
    const fh_potts_rule_kernels *kernels = FH_KERNELS(fh_potts_rule_kernels, model->isa);
    _Alignas(64) fh_block_dice dice[FH_LOCAL_BATCH];
    FH_KERNELS(fh_random_kernels, model->isa)->words(random, (uint32_t *)dice, blocks * sizeof *dice / 4);
    kernels->move(work, first_block, blocks, dice, random);
    return 0;
}

/* One of two colours has an end of every link. */
static double energy(const fh_local *work)
{
    const size_t colours = work->layout.colours;
    const uint64_t ends = FH_KERNELS(fh_potts_rule_kernels, work->model->isa)
                              ->aligned_neighbours(work, colours == 2 ? 1 : colours);
    return -work->model->nearest.coupling * (double)ends / (colours == 2 ? 1 : 2);
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    static const fh_local_rule rule = {FH_BYTE_BLOCK, sizeof(fh_potts_chances), 1, 8, 0.4, tune, move,
                                       energy};
    return fh_heat_bath_new(model, gauge, &rule, arena);
}

const fh_update fh_potts_heat_bath = {
    .slowness = 0.15, .bytes_per_spin = 24, .create = create, FH_LOCAL_SWEEPS};

/* What the small models of test_stationary.c cannot show: large layouts, and the last bits of a probability.
 */
#include "support.h"

#include "local/potts_rule.h"
#include "model/cells.h"

static size_t colour_of(const fh_sublattices *layout, size_t place)
{
    size_t colour = 0;
    while (place >= layout->first_block[colour + 1] * layout->width)
        colour++;
    return colour;
}

static double signature(uint32_t site)
{
    return 1 + site * 40503U % 65521;
}

/* Each site is summed with a number of its own, so a wrong, missing or doubled neighbour shows. */
static void assert_fetches_partners(const fh_model *model, const fh_sublattices *layout, uint32_t site)
{
    const size_t place = layout->place[site], block = place / layout->width, lane = place % layout->width;
    const fh_partners own = fh_partners_of(&model->partners, site);
    double wanted = 0, fetched = 0;
    for (size_t n = 0; n < own.degree; n++)
        if (own.site[n] < model->sites) {
            wanted += fh_partner_coupling(model, &own, n) * signature(own.site[n]);
            assert_true(colour_of(layout, layout->place[own.site[n]]) != colour_of(layout, place));
        }
    size_t slots = 0, in_slot = 0;
    for (const fh_piece *piece = layout->piece + layout->first[block];
         piece < layout->piece + layout->first[block + 1]; piece++) {
        const double coupling = layout->width == FH_BYTE_BLOCK
                                    ? piece->pattern->unused[lane] == 0
                                    : piece->pattern->coupling[lane] * model->scales.strongest_site;
        assert_true(piece->place + layout->width <= layout->places);
        fetched += coupling * signature(layout->site[piece->place + lane]);
        in_slot += coupling != 0;
        assert_true(layout->slots == 1 || in_slot <= 1);
        slots += piece->ends_slot;
        in_slot *= !piece->ends_slot;
    }
    assert_true(layout->site[place] == site && slots == layout->slots);
    assert_close(fetched, wanted, 0.4);
}

TEST(pieces_fetch_the_neighbours_on_any_lattice)
{
    static const char *const lattices[] = {"chain",  "square", "cubic", "triangular", "honeycomb",
                                           "kagome", "bcc",    "fcc",   "diamond"};
    static const int dimension[] = {1, 2, 3, 2, 2, 2, 3, 3, 3};
    static const unsigned sides[] = {2, 3, 4, 5, 8, 8, 12, 16, 16};
    fh_random random = random_stream(1);
    for (size_t trial = 0; trial < 10 * FH_COUNT(lattices); trial++) {
        const size_t n = trial % FH_COUNT(lattices);
        const uint32_t choices = n > FH_CUBIC && dimension[n] == 3 ? 6 : FH_COUNT(sides),
                       boundary = fh_random_below(&random, 4);
        char words[200];
        int length = sprintf(words, "q=3 lattice=%s size=%u", lattices[n],
                             sides[fh_random_below(&random, choices)] * (dimension[n] == 1 ? 32 : 1));
        for (int axis = 1; axis < dimension[n]; axis++)
            length += sprintf(words + length, "x%u", sides[fh_random_below(&random, choices)]);
        sprintf(words + length, " boundary=%s%s",
                boundary == 0                    ? "open"
                : boundary == 1 && n <= FH_CUBIC ? "helical"
                                                 : "periodic",
                fh_random_below(&random, 4) == 0 ? " random_bonds=0,1,3" : "");
        fh_model *model = model_of(words);
        for (size_t width = FH_FLOAT_BLOCK;
             width <= (model->partners.strength ? FH_FLOAT_BLOCK : FH_BYTE_BLOCK); width *= 4) {
            const fh_sublattices layout = fh_sublattices_new(model, width, &model->arena);
            for (uint32_t site = 0; site < model->sites; site++)
                assert_fetches_partners(model, &layout, site);
        }
        fh_model_free(model);
    }
}

static double chance(const fh_chances *chances, int n)
{
    return ((chances->high[n] ^ 128) * 256 + (chances->low[n] ^ 128) + chances->rest[n]) / 65536;
}

/* The flows between the leader, a free state and a neighbour that dissents. */
TEST(the_chances_keep_detailed_balance_to_many_digits)
{
    static const struct {
        int pairs, followers, alike;
    } cases[] = {{1, 2, 1}, {2, 2, 2}, {3, 3, 1}};
    for (int q = 2; q <= FH_MAX_STATES; q += 11)
        for (int step = 0; step < 10; step++) {
            const double x = exp(0.31 * step);
            fh_potts_chances table;
            fh_find_chances(&table, q, FH_FOUR, x);
            const double each = (256.0 - table.wasted) / 256 / q;
            for (size_t c = 0; c < FH_COUNT(cases); c++) {
                const int out = cases[c].pairs, in = FH_WITH_LEADER + out;
                const double leader = pow(x, cases[c].followers), dissenter = pow(x, cases[c].alike),
                             of_copies = cases[c].alike / (4.0 - cases[c].followers);
                const double free_in = each * chance(table.to, in), free_out = each * chance(table.to, out),
                             copy_in = chance(table.to + 1, in) - chance(table.to, in),
                             copy_out = chance(table.to + 1, out) - chance(table.to, out),
                             join = 1 - chance(table.to + 1, out) + free_out;
                assert_close(leader * free_in / join, 1, 1e-9);
                assert_close(leader * (free_in + of_copies * copy_in) / (dissenter * join), 1, 1e-9);
                assert_close((free_out + of_copies * copy_out) / (dissenter * free_out), 1, 1e-9);
            }
            fh_find_chances(&table, q, FH_SIX, x);
            for (int lead = 0; lead <= FH_SIX; lead++)
                assert_close(pow(x, lead) * chance(table.to + FH_LEAVE, lead) * (256.0 - table.wasted) / 256 /
                                 (q - 1) / chance(table.to + FH_JOIN, lead),
                             1, 1e-9);
        }
}

/* In the ground state every spin has the same chance to leave. Here all dice are just its first 16 bits. */
TEST(a_tie_is_decided_by_the_rest_of_the_chance)
{
    enum { TRIALS = 100 };
    static const char *const models[] = {"q=2 lattice=square size=16", "q=2 lattice=cubic size=8"};
    for (size_t n = 0; n < FH_COUNT(models); n++) {
        fh_model *model = model_of(models[n]);
        fh_potts_chances table;
        fh_local work = {model, fh_sublattices_new(model, FH_BYTE_BLOCK, &model->arena), .own = &table};
        uint8_t *spin = work.spin = fh_sorted_spins_new(model, &work.layout, &model->arena);
        fh_find_chances(&table, 2, work.layout.slots, 2.1);
        const fh_chances *to = table.to + (n == 0 ? FH_BE_FREE : FH_LEAVE);
        const int kind = n == 0 ? FH_WITH_LEADER + 6 : FH_SIX;
        fh_block_dice dice;
        memset(dice.choice, 200, sizeof dice.choice);
        memset(dice.high, to->high[kind], sizeof dice.high);
        memset(dice.low, to->low[kind], sizeof dice.low);
        fh_random random = random_stream(2);
        double left = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            memset(spin, 0, work.layout.places);
            FH_KERNELS(fh_potts_rule_kernels, model->isa)->move(&work, 1, 1, &dice, &random);
            for (size_t lane = 0; lane < FH_BYTE_BLOCK; lane++)
                left += spin[FH_BYTE_BLOCK + lane];
        }
        const double rest = to->rest[kind], error = sqrt(rest * (1 - rest) / (TRIALS * FH_BYTE_BLOCK));
        assert_close(left / (TRIALS * FH_BYTE_BLOCK), rest, STANDARD_ERRORS * error);
        assert_true(10 * error < fmin(rest, 1 - rest));
        fh_model_free(model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(pieces_fetch_the_neighbours_on_any_lattice),
                                       cmocka_unit_test(the_chances_keep_detailed_balance_to_many_digits),
                                       cmocka_unit_test(a_tie_is_decided_by_the_rest_of_the_chance)};
    return cmocka_run_group_tests_name("local sweeps", tests, NULL, NULL);
}

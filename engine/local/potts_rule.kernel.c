#include "local/potts_rule.h"
#include "local/byte_lanes.h"

enum { IN_BLOCK = FH_BYTE_BLOCK / sizeof(fh_bytes) };

typedef uint16_t pairs __attribute__((vector_size(sizeof(fh_bytes))));

/* One vector of sites. */
typedef struct {
    fh_bytes own, around[FH_SIX];
    fh_bytes choice, high, low; /* their dice */
} sites;

/* The chances as vectors, which stay in registers. */
typedef struct {
    const fh_chances *to;
    fh_bytes high[2], low[2], wasted, last;
    pairs states;
} odds;

FH_INLINED fh_bytes all(size_t value)
{
    return (fh_bytes){0} + (uint8_t)value;
}

FH_INLINED fh_bytes bytes_at(const uint8_t *address, size_t vector)
{
    return (fh_bytes)fh_load(address + vector * sizeof(fh_bytes));
}

FH_INLINED fh_bytes loaded(const fh_piece *piece, const uint8_t *spin, size_t vector)
{
    return bytes_at(spin + piece->place, vector) | bytes_at(piece->pattern->unused, vector);
}

/* Missing neighbours come out as the ghost. */
FH_INLINED void fetch(const fh_sublattices *layout, const uint8_t *spin, size_t block, size_t slots,
                      sites *vectors)
{
    const fh_piece *piece = layout->piece + layout->first[block];
    FH_UNROLLED (v, IN_BLOCK)
        vectors[v].own = bytes_at(spin + block * FH_BYTE_BLOCK, v);
    FH_UNROLLED (k, slots) {
        FH_UNROLLED (v, IN_BLOCK)
            vectors[v].around[k] = loaded(piece, spin, v);
        while (!piece++->ends_slot)
            FH_UNROLLED (v, IN_BLOCK)
                vectors[v].around[k] &= loaded(piece, spin, v);
    }
}

/* The high byte of a random byte times the states is uniform, once those with a small low byte are left out
 * (Lemire, 2019). They give the ghost. */
FH_INLINED fh_bytes any_state(fh_bytes drawn, const odds *table)
{
    const pairs even = ((pairs)drawn & 0xff) * table->states, odd = ((pairs)drawn >> 8) * table->states;
    return fh_select_bytes(fh_bytes_below((fh_bytes)((even & 0xff) | odd << 8) ^ 128, table->wasted),
                           all(FH_MAX_STATES), (fh_bytes)(even >> 8 | (odd & 0xff00)));
}

/* Where a number of two bytes is below a chance, and where they are the same so far. */
typedef struct {
    fh_byte_mask below, tied;
} comparison;

FH_INLINED comparison compare(const sites *site, fh_bytes high, fh_bytes low)
{
    const fh_byte_mask close = fh_bytes_equal(site->high, high);
    return (comparison){fh_bytes_below(site->high, high) | (close & fh_bytes_below(site->low, low)),
                        close & fh_bytes_equal(site->low, low)};
}

/* One more random number decides for both chances of a lane. Bit n of the result is set if chance n wins. */
__attribute__((noinline, cold)) static fh_bytes
break_ties(const fh_chances *to, fh_bytes kind, fh_byte_mask first, fh_byte_mask second, fh_random *random)
{
    const fh_bytes tied = fh_select_bytes(first, all(1), all(0)) | fh_select_bytes(second, all(2), all(0));
    fh_bytes won = {0};
    for (size_t lane = 0; lane < sizeof kind; lane++)
        if (tied[lane]) {
            const double rest = fh_random_uniform(random);
            won[lane] = tied[lane] &
                        (uint8_t)((rest < to[0].rest[kind[lane]]) | (rest < to[1].rest[kind[lane]]) << 1);
        }
    return won;
}

/* Adds `step` for each of the neighbours that has a state. */
FH_INLINED fh_bytes count(fh_bytes sum, const sites *site, size_t slots, fh_bytes state, int step)
{
    FH_UNROLLED (k, slots)
        sum = fh_bytes_plus(sum, fh_bytes_equal(site->around[k], state), step);
    return sum;
}

/* The first state that two of four share, or else the third. */
FH_INLINED fh_bytes leader_of_four(const sites *site, fh_bytes *aligned_pairs)
{
    fh_bytes leader = site->around[2];
    FH_UNROLLED (n, 3) {
        fh_byte_mask shared = {0};
        FH_UNROLLED (later, n + 1) {
            const fh_byte_mask same = fh_bytes_equal(site->around[2 - n], site->around[3 - later]);
            *aligned_pairs = fh_bytes_plus(*aligned_pairs, same, 1);
            shared |= same;
        }
        leader = n > 0 ? fh_select_bytes(shared, site->around[2 - n], leader) : leader;
    }
    return leader;
}

/* The commonest state, which is counted in full where it comes last. Ghosts have no vote, or a corner could
 * never move. */
FH_INLINED fh_bytes leader_of_six(const sites *site, fh_bytes *followers)
{
    fh_bytes leader = site->around[0];
    *followers = all(1);
    FH_UNROLLED (n, FH_SIX - 1) {
        const fh_bytes state = site->around[n + 1];
        const fh_byte_mask real = ~fh_bytes_equal(state, all(FH_MAX_STATES));
        fh_bytes votes = all(1);
        FH_UNROLLED (earlier, n + 1)
            votes = fh_bytes_plus(votes, real & fh_bytes_equal(state, site->around[earlier]), 1);
        leader = fh_select_bytes(fh_bytes_below(*followers, votes), state, leader);
        *followers = fh_greater_bytes(*followers, votes);
    }
    return leader;
}

/* A random bit picks a or b, unless that follows a true leader. */
FH_INLINED fh_bytes either(fh_bytes a, fh_bytes b, fh_byte_mask bit, fh_bytes leader, fh_byte_mask led)
{
    const fh_bytes picked = fh_select_bytes(bit, a, b);
    return fh_select_bytes(led & fh_bytes_equal(picked, leader), a ^ b ^ picked, picked);
}

/* Of one, two or four neighbours that do not follow the leader, each is equally likely. */
FH_INLINED fh_bytes any_dissenter(const sites *site, fh_bytes leader, fh_byte_mask led)
{
    const fh_byte_mask first = fh_bytes_have(site->choice, 1), second = fh_bytes_have(site->choice, 2);
    return either(either(site->around[0], site->around[1], first, leader, led),
                  either(site->around[2], site->around[3], first, leader, led), second, leader, led);
}

/* Both rules return the next state, or the ghost for none. */
FH_INLINED fh_bytes among_four(const sites *site, const odds *table, fh_random *random)
{
    fh_bytes aligned = {0};
    const fh_bytes leader = leader_of_four(site, &aligned),
                   kind =
                       fh_select_bytes(fh_bytes_equal(site->own, leader), aligned + FH_WITH_LEADER, aligned);
    comparison drawn[2];
    FH_UNROLLED (n, 2)
        drawn[n] = compare(site, fh_looked_up(table->high[n], kind), fh_looked_up(table->low[n], kind));
    if (fh_any_byte(drawn[0].tied | drawn[1].tied)) {
        const fh_bytes won = break_ties(table->to, kind, drawn[0].tied, drawn[1].tied, random);
        FH_UNROLLED (n, 2)
            drawn[n].below |= fh_bytes_have(won, (uint8_t)(1 << n));
    }
    return fh_select_bytes(drawn[FH_BE_FREE].below, any_state(site->choice, table),
                           fh_select_bytes(drawn[FH_BE_FREE_OR_COPY].below,
                                           any_dissenter(site, leader, fh_bytes_have(aligned, 7)), leader));
}

FH_INLINED fh_bytes among_six(const sites *site, const odds *table, fh_random *random)
{
    fh_bytes followers;
    const fh_bytes leader = leader_of_six(site, &followers), free = any_state(site->choice, table);
    const fh_byte_mask leaving = fh_bytes_equal(site->own, leader);
    const fh_bytes other = fh_select_bytes(
                       leaving, fh_select_bytes(fh_bytes_equal(free, leader), table->last, free), site->own),
                   kind = count(followers, site, FH_SIX, other, -1) & 7; /* a ghost may take it below 0 */
    comparison drawn = compare(site,
                               fh_select_bytes(leaving, fh_looked_up(table->high[FH_LEAVE], kind),
                                               fh_looked_up(table->high[FH_JOIN], kind)),
                               fh_select_bytes(leaving, fh_looked_up(table->low[FH_LEAVE], kind),
                                               fh_looked_up(table->low[FH_JOIN], kind)));
    if (fh_any_byte(drawn.tied))
        drawn.below |= fh_bytes_have(
            break_ties(table->to, kind, drawn.tied & ~leaving, drawn.tied & leaving, random), 3);
    return fh_select_bytes(drawn.below, fh_select_bytes(leaving, other, leader), site->own);
}

FH_INLINED void move_blocks(const fh_local *work, size_t first_block, size_t blocks,
                            const fh_block_dice *dice, fh_random *random, size_t slots)
{
    const fh_sublattices layout = work->layout;
    const fh_potts_chances *chances = work->own;
    uint8_t *spin = work->spin;
    odds table = {chances->to, .wasted = all(chances->wasted) ^ 128, .last = all(chances->states),
                  .states = (pairs){0} + chances->states};
    FH_UNROLLED (n, 2) {
        table.high[n] = fh_table_of_16(chances->to[n].high);
        table.low[n] = fh_table_of_16(chances->to[n].low);
    }
    for (size_t block = first_block; block < first_block + blocks; block++, dice++) {
        sites vectors[IN_BLOCK];
        fetch(&layout, spin, block, slots, vectors);
        FH_UNROLLED (v, IN_BLOCK) {
            sites *site = vectors + v;
            site->choice = bytes_at(dice->choice, v);
            site->high = bytes_at(dice->high, v);
            site->low = bytes_at(dice->low, v);
            const fh_bytes next =
                slots == FH_FOUR ? among_four(site, &table, random) : among_six(site, &table, random);
            const fh_byte_mask ghost = fh_bytes_equal(fh_greater_bytes(site->own, next), all(FH_MAX_STATES));
            fh_store(spin + block * FH_BYTE_BLOCK + v * sizeof next,
                     (fh_words)fh_select_bytes(ghost, site->own, next));
        }
    }
}

static void move(const fh_local *work, size_t first_block, size_t blocks, const fh_block_dice *dice,
                 fh_random *random)
{
    if (work->layout.slots == FH_FOUR)
        move_blocks(work, first_block, blocks, dice, random, FH_FOUR);
    else
        move_blocks(work, first_block, blocks, dice, random, FH_SIX);
}

FH_INLINED uint64_t count_in_blocks(const fh_local *work, size_t end, size_t slots)
{
    fh_longs sums = {0};
    for (size_t block = work->layout.first_block[0]; block < end; block++) {
        sites vectors[IN_BLOCK];
        fetch(&work->layout, work->spin, block, slots, vectors);
        FH_UNROLLED (v, IN_BLOCK)
            sums +=
                fh_sums_of_eight(fh_select_bytes(fh_bytes_equal(vectors[v].own, all(FH_MAX_STATES)), all(0),
                                                 count(all(0), vectors + v, slots, vectors[v].own, 1)));
    }
    uint64_t sum = 0;
    for (int lane = 0; lane < FH_LANES / 2; lane++)
        sum += sums[lane];
    return sum;
}

static uint64_t aligned_neighbours(const fh_local *work, size_t colours)
{
    const size_t end = work->layout.first_block[colours];
    return work->layout.slots == FH_FOUR ? count_in_blocks(work, end, FH_FOUR)
                                         : count_in_blocks(work, end, FH_SIX);
}

FH_KERNEL_TABLE(fh_potts_rule_kernels) = {.move = move, .aligned_neighbours = aligned_neighbours};

#include "potts/single_long_range.h"
#include "base/simd.h"
#include "potts/rise_bound.h"

/* In whole vectors. Rows of fields have room to spare, and what lands there is never read. */
static inline void move_wide(int32_t *lose, int32_t *gain, const int32_t *coupling, size_t count)
{
#pragma GCC unroll 8
    for (size_t j = 0; j < count; j += FH_LANES) {
        const fh_words own = fh_load(coupling + j);
        fh_store(lose + j, fh_load(lose + j) - own);
        fh_store(gain + j, fh_load(gain + j) + own);
    }
}

/* The near fields are changed in whole cache lines, in two pieces where the chain wraps around. */
__attribute__((always_inline)) static inline void move_split(const fh_kept_fields *fields, size_t site,
                                                             size_t from, size_t to)
{
    enum { LINE = 16, SPAN = 2 * FH_NEAR_SITES + LINE };
    const size_t size = fields->model->size,
                 first = (site >= FH_NEAR_SITES ? site - FH_NEAR_SITES : site + size - FH_NEAR_SITES) / LINE *
                         LINE;
    int32_t *lose = fields->near + from * fields->stride, *gain = fields->near + to * fields->stride;
    const int32_t *coupling = fields->near_coupling + size - site;
    if (first + SPAN <= size) {
        move_wide(lose + first, gain + first, coupling + first, SPAN);
    } else {
        move_wide(lose + first, gain + first, coupling + first, size - first);
        move_wide(lose, gain, coupling, first + SPAN - size);
    }
    /* A whole vector is stored, since the next sum would wait for a single byte to reach the cache. */
    static const uint8_t one_byte[2 * sizeof(fh_bytes)] = {[sizeof(fh_bytes)] = UINT8_MAX};
    const size_t lane = site % sizeof(fh_bytes);
    const fh_bytes mask = (fh_bytes)fh_load(one_byte + sizeof mask - lane);
    uint8_t *spin = fields->spin + site - lane;
    fh_store(spin, (fh_words)(((fh_bytes)fh_load(spin) & ~mask) | (mask & (uint8_t)to)));
}

static void move_rows(const fh_kept_fields *fields, uint32_t site, int32_t *restrict lose,
                      int32_t *restrict gain)
{
    const uint32_t size = fields->model->size, sites = fields->model->sites,
                   layer = fields->model->dimension == 3 ? size * size : sites;
    const uint32_t x = site % size, row_of_site = site % layer - x, layer_of_site = site - site % layer;
    for (uint32_t z = 0; z < sites; z += layer)
        for (uint32_t y = 0; y < layer; y += size) {
            const uint32_t dy = y - row_of_site, dz = z - layer_of_site;
            const size_t row = FH_MIN(dy, dy + layer) + FH_MIN(dz, dz + sites);
            const int32_t *restrict coupling = fields->near_coupling + 2 * row + size - x;
            for (size_t j = 0; j < size; j++) {
                lose[y + z + j] -= coupling[j];
                gain[y + z + j] += coupling[j];
            }
        }
}

__attribute__((always_inline)) static inline void move(const fh_kept_fields *fields, uint32_t site,
                                                       size_t from, size_t to)
{
    const uint32_t size = fields->model->size;
    int32_t *lose = fields->near + from * fields->stride, *gain = fields->near + to * fields->stride;
    if (fields->split)
        move_split(fields, site, from, to);
    else if (fields->model->dimension == 1)
        move_wide(lose, gain, fields->near_coupling + size - site, size);
    else
        move_rows(fields, site, lose, gain);
}

static inline int64_t near_difference(const fh_kept_fields *fields, uint32_t site, unsigned state,
                                      unsigned other)
{
    return (int64_t)fields->near[state * fields->stride + site] - fields->near[other * fields->stride + site];
}

static inline int64_t far_difference(const fh_kept_fields *fields, uint32_t site, unsigned state,
                                     unsigned other)
{
    const size_t size = fields->model->size;
    const uint8_t *spin = fields->spin, *coupling = fields->far_coupling + size - site;
    fh_shorts sum = {0};
#pragma GCC unroll 8
    for (size_t d = 0; d < size; d += sizeof sum) {
        const fh_bytes there = (fh_bytes)fh_load(spin + d);
        const fh_bytes sign = (fh_bytes)((there == (uint8_t)other) - (there == (uint8_t)state));
        sum += fh_paired_products((fh_bytes)fh_load(coupling + d), sign);
    }
    const fh_longs pairs = (fh_longs)(((fh_words)sum & UINT16_MAX) + ((fh_words)sum >> 16));
    uint64_t total = 0;
    for (size_t lane = 0; lane < FH_LANES / 2; lane++)
        total += pairs[lane];
    return (int16_t)(total + (total >> 32)) * fields->far_unit;
}

static int64_t difference(const fh_kept_fields *fields, uint32_t site, unsigned state, unsigned other)
{
    return near_difference(fields, site, state, other) +
           (fields->split ? far_difference(fields, site, state, other) : 0);
}

/* The verdict cannot be predicted, and takes long to work out. So the branch is on a quick guess from the
 * slope of S, and the true test follows on both sides of it, where it is predictable. */
static uint32_t attempt_whole(fh_kept_fields *fields, fh_metropolis *start, uint8_t *spin, size_t count)
{
    fh_metropolis walk = *start;
    const fh_attempts *attempts = &fields->attempts;
    const unsigned q = (unsigned)fields->model->q;
    int64_t excitation = fields->excitation;
    const double slope =
        walk.state->slope[fh_bin_of(walk.state->bins, walk.zero + walk.unit * (double)excitation)];
    const float levels = (float)(1 / fmax(slope * walk.unit, 1e-15)); /* for each unit of S */
    uint32_t accepted = 0;
    for (size_t n = 0; n < count; n++) {
        const uint32_t site = attempts->site[n];
        const unsigned from = spin[site], to = fh_turned(from, attempts->turn[n], q);
        const int64_t change = near_difference(fields, site, from, to);
        const double after = (double)(excitation + change);
        if (change > (int64_t)(attempts->allowance[n] * levels)) {
            __asm__ volatile(""); /* keeps the compiler from joining the two sides */
            if (__builtin_expect(!fh_accepts(&walk, after, attempts->allowance[n]), true))
                continue;
        } else if (__builtin_expect(!fh_accepts(&walk, after, attempts->allowance[n]), false)) {
            continue;
        }
        move(fields, site, from, to);
        spin[site] = (uint8_t)to;
        excitation += change;
        accepted++;
    }
    fields->excitation = excitation;
    *start = walk;
    return accepted;
}

static uint32_t attempt_split(fh_kept_fields *fields, fh_metropolis *start, uint8_t *spin, size_t count)
{
    fh_metropolis walk = *start;
    const fh_attempts *attempts = &fields->attempts;
    const unsigned q = (unsigned)fields->model->q;
    int64_t excitation = fields->excitation;
    fh_rise_bound bound = fh_rise_bound_at(&walk, excitation, fields->total_field);
    uint32_t accepted = 0;
    for (size_t n = 0; n < count; n++) {
        const uint32_t site = attempts->site[n];
        const unsigned from = spin[site], to = fh_turned(from, attempts->turn[n], q);
        const int64_t near = near_difference(fields, site, from, to);
        const float allowance = attempts->allowance[n];
        if (fh_surely_rejected(&bound, near - fields->far_total, allowance))
            continue;
        const int64_t change = near + far_difference(fields, site, from, to), after = excitation + change;
        if (fh_surely_rejected(&bound, change, allowance))
            continue;
        if (!fh_surely_accepted(&bound, change, allowance)) {
            walk.entropy = fh_metropolis_entropy(&walk, (double)excitation);
            if (!fh_accepts(&walk, (double)after, allowance))
                continue;
        }
        move_split(fields, site, from, to);
        spin[site] = (uint8_t)to;
        excitation = after;
        accepted++;
        if (__builtin_expect(after < bound.lowest || after > bound.highest, false))
            bound = fh_rise_bound_at(&walk, after, fields->total_field);
    }
    fields->excitation = excitation;
    return accepted;
}

static uint32_t attempt(fh_kept_fields *fields, fh_metropolis *start, uint8_t *spin, size_t count)
{
    return (fields->split ? attempt_split : attempt_whole)(fields, start, spin, count);
}

FH_KERNEL_TABLE(fh_kept_field_kernels) = {.move = move, .difference = difference, .attempt = attempt};

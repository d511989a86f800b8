/* Vector and nematic spins, 16 at a time. A sweep makes two moves at each site. Both undo themselves, given
 * the neighbours, and Metropolis tests them.
 *
 * The first takes a spin along the chord through a point p inside its sphere. That point lies along the local
 * field, at the median of the thermal spins. So a spin that was close to the field goes far from it, and the
 * reverse, which moves the energy further than an independent draw does. The second is over-relaxation: half
 * a turn about the field. For a nematic, an estimate of the neighbours' director takes the field's place. */
#pragma once

#include "local/heat_bath.h"

enum { FH_BY_CHORD, FH_OVER_RELAXED, FH_TURNS };
enum { FH_TURNED_AT_ONCE = FH_FLOAT_BLOCK * FH_LOCAL_BATCH };

/* With a = stiffness field + noise, p = a/(lag + sqrt(a.a + floor^2)). */
typedef struct {
    _Alignas(64) uint32_t noise[FH_MAX_COMPONENTS / 4][FH_TURNED_AT_ONCE]; /* a byte for each component */
    uint32_t test[FH_TURNED_AT_ONCE];
    float stiffness, lag, floor, loudness;
    bool by_chord, tested; /* a move that cannot change the weight needs no test */
} fh_turns;

typedef struct {
    /* Returns the change of the energy, over the strongest site's scale, or that of the term of a walk. */
    double (*move)(const fh_local *work, size_t first_block, size_t blocks);
} fh_vector_rule_kernels;
FH_DECLARE_KERNELS(fh_vector_rule_kernels);

#include "base/simd.h"
#include "update/single.h"

static void draw(const fh_model *model, fh_random *random, fh_attempts *attempts, size_t count)
{
    const fh_random_kernels *kernels = FH_KERNELS(fh_random_kernels, model->isa);
    const uint32_t sites = model->sites, others = (uint32_t)model->q - 1;
    kernels->words(random, attempts->site, count);
    kernels->words(random, attempts->turn, count);
    kernels->exponentials(random, attempts->allowance, count);
    for (size_t n = 0; n < count; n += FH_LANES) {
        fh_store(attempts->site + n, fh_scaled(fh_load(attempts->site + n), sites));
        fh_store(attempts->turn + n, 1 + fh_scaled(fh_load(attempts->turn + n), others));
    }
}

static void move_field(int32_t *restrict lose, int32_t *restrict gain, const int32_t *restrict coupling, size_t count)
{
    if (lose && gain) {
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++) {
            lose[j] -= coupling[j];
            gain[j] += coupling[j];
        }
    } else if (lose) {
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++)
            lose[j] -= coupling[j];
    } else if (gain) {
#pragma GCC unroll 4
        for (size_t j = 0; j < count; j++)
            gain[j] += coupling[j];
    }
}

FH_KERNEL_TABLE(fh_single_kernels) = {.draw = draw, .move_field = move_field};

#include "update/attempts.h"
#include "base/simd.h"

/* Arithmetic is cheaper than a table of neighbours, which would not stay in the cache. The word that picks
 * a site also gives its coordinates, slowest first. */
static void find_neighbours(const fh_model *model, fh_words word, fh_words site, fh_attempts *attempts,
                            size_t n)
{
    const uint32_t size = model->size, sites = model->sites;
    const bool helical = model->nearest.helical;
    for (size_t axis = 0, dimension = (size_t)model->dimension; axis < dimension; axis++) {
        const uint32_t stride = axis + 1 == dimension ? 1 : axis + 2 == dimension ? size : size * size;
        const fh_words coordinate = fh_scaled(word, size), up = site + stride, down = site - stride;
        word *= size;
        fh_store(attempts->neighbour[2 * axis] + n,
                 helical ? fh_lesser(up, up - sites)
                         : up - ((fh_words)(coordinate == size - 1) & stride * size));
        fh_store(attempts->neighbour[2 * axis + 1] + n,
                 helical ? fh_lesser(down, down + sites)
                         : down + ((fh_words)(coordinate == 0) & stride * size));
    }
}

static void draw(const fh_model *model, fh_random *random, fh_attempts *attempts, size_t count,
                 uint32_t degree)
{
    const fh_random_kernels *kernels = FH_KERNELS(fh_random_kernels, model->isa);
    const uint32_t sites = model->sites, others = (uint32_t)model->q - 1;
    kernels->words(random, attempts->site, count);
    kernels->words(random, attempts->turn, count);
    kernels->exponentials(random, attempts->allowance, count);
    for (size_t n = 0; n < count; n += FH_LANES) {
        const fh_words word = fh_load(attempts->site + n), site = fh_scaled(word, sites);
        if (degree > 0 && model->nearest.hypercubic)
            find_neighbours(model, word, site, attempts, n);
        fh_store(attempts->site + n, site * degree);
        for (uint32_t k = 0; k < degree && !model->nearest.hypercubic; k++)
            fh_store(attempts->neighbour[k] + n, fh_gather(model->partners.site + k, attempts->site + n));
        fh_store(attempts->site + n, site);
        fh_store(attempts->turn + n, 1 + fh_scaled(fh_load(attempts->turn + n), others));
    }
}

FH_KERNEL_TABLE(fh_attempt_kernels) = {.draw = draw};

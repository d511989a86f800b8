#include "model/lattice.h"

uint32_t fh_site_shifted(const fh_model *model, uint32_t site, uint32_t displacement)
{
    const uint32_t size = model->size;
    uint32_t shifted = 0;
    for (uint32_t stride = 1; stride < model->sites; stride *= size)
        shifted += (site / stride + displacement / stride) % size * stride;
    return shifted;
}

uint32_t fh_site_opposite(const fh_model *model, uint32_t displacement)
{
    const uint32_t size = model->size;
    uint32_t opposite = 0;
    for (uint32_t stride = 1; stride < model->sites; stride *= size)
        opposite += (size - displacement / stride % size) % size * stride;
    return opposite;
}

/* The number of consecutive sites within which the axis of this stride wraps around. */
static uint32_t period_of(const fh_model *model, bool helical, uint32_t stride)
{
    return helical ? model->sites : stride * model->size;
}

bool fh_lattice_list_spans(fh_model *model, bool helical, fh_status *status)
{
    model->row_length = period_of(model, helical, 1);
    model->span = FH_TAKE(&model->arena, fh_span, model->dimension == 3 ? 2 * model->size + 2 : 2);
    if (!fh_arena_check(&model->arena, status))
        return false;
    for (uint32_t stride = model->size; stride < model->sites; stride *= model->size) {
        const uint32_t period = period_of(model, helical, stride);
        for (uint32_t first = 0; first < model->sites; first += period) {
            model->span[model->spans++] = (fh_span){first, period - stride, (int32_t)stride};
            model->span[model->spans++] = (fh_span){first, stride, (int32_t)(period - stride)};
        }
    }
    return true;
}

bool fh_lattice_list_neighbours(fh_model *model, bool helical, fh_status *status)
{
    uint32_t *next = model->neighbour =
        FH_TAKE(&model->arena, uint32_t, 2 * (size_t)model->dimension * model->sites);
    if (!fh_arena_check(&model->arena, status))
        return false;
    for (uint32_t site = 0; site < model->sites; site++)
        for (uint32_t stride = 1; stride < model->sites; stride *= model->size) {
            const uint32_t period = period_of(model, helical, stride), first = site - site % period;
            *next++ = first + (site + stride) % period;
            *next++ = first + (site + period - stride) % period;
        }
    return true;
}

#include "model/lattice.h"

#include <stdlib.h>

/* Each site has a link back by each step. A honeycomb is laid out as a brick wall: its rows are zigzags, and
 * only the first site of a cell is linked to the row before. */
static const struct {
    int steps, step[FH_MAX_SPANS][FH_MAX_DIMENSION];
} layouts[] = {[FH_CHAIN] = {1, {{1}}},
               [FH_SQUARE] = {2, {{1}, {0, 1}}},
               [FH_CUBIC] = {3, {{1}, {0, 1}, {0, 0, 1}}},
               [FH_TRIANGULAR] = {3, {{1}, {0, 1}, {1, 1}}},
               [FH_HONEYCOMB] = {2, {{1}, {-1, 1}}}};

bool fh_lattice_has_slots(const fh_model_spec *spec)
{
    return (size_t)spec->lattice < FH_COUNT(layouts);
}

int fh_lattice_dimension(const fh_model_spec *spec)
{
    return fh_geometry_of(spec).dimension;
}

int64_t fh_lattice_side(const fh_model_spec *spec, int axis)
{
    return axis >= fh_lattice_dimension(spec) ? 1 : spec->side[axis] > 0 ? spec->side[axis] : spec->side[0];
}

bool fh_lattice_has_equal_sides(const fh_model_spec *spec)
{
    return (!spec->side[1] || spec->side[1] == spec->side[0]) &&
           (!spec->side[2] || spec->side[2] == spec->side[0]);
}

uint32_t fh_lattice_layers(const fh_model_spec *spec)
{
    return (uint32_t)fh_lattice_side(spec, fh_lattice_dimension(spec) - 1);
}

double fh_lattice_layer_spacing(const fh_model_spec *spec)
{
    const fh_geometry cell = fh_geometry_of(spec);
    return fh_cell_volume(cell, cell.dimension) / fh_cell_volume(cell, cell.dimension - 1);
}

fh_unit_cell fh_lattice_cell(const fh_model_spec *spec)
{
    const fh_geometry cell = fh_geometry_of(spec);
    fh_unit_cell layered = {.sites = cell.sites};
    for (int site = 0; site < cell.sites; site++)
        layered.height[site] = cell.place[(site + 1) * cell.dimension - 1];
    return layered;
}

static int64_t sites_along(const fh_model_spec *spec, int axis)
{
    return fh_lattice_side(spec, axis) * (axis == 0 ? fh_geometry_of(spec).sites : 1);
}

double fh_lattice_sites(const fh_model_spec *spec)
{
    return (double)sites_along(spec, 0) * (double)sites_along(spec, 1) * (double)sites_along(spec, 2);
}

double fh_lattice_twist_area(const fh_model_spec *spec)
{
    const fh_geometry cell = fh_geometry_of(spec);
    fh_cell_bond bond[FH_MAX_CELL_BONDS];
    bool layered = !spec->couplings && spec->boundary == FH_PERIODIC && fh_lattice_layers(spec) >= 3;
    for (size_t n = 0, bonds = fh_cell_bonds(spec, bond); n < bonds; n++)
        layered &= abs(bond[n].step[cell.dimension - 1]) <= 1;
    return layered ? fh_lattice_sites(spec) / cell.sites * fh_cell_volume(cell, cell.dimension - 1) /
                         fh_lattice_layer_spacing(spec)
                   : 0;
}

bool fh_lattice_check(const fh_model_spec *spec, int smallest, fh_status *status)
{
    static const char *const names[] = {FH_EACH_LATTICE(FH_NAME_OF)};
    const int given = 1 + (spec->side[1] > 0) + (spec->side[2] > 0), axes = fh_lattice_dimension(spec);
    const int side = (int)spec->side[0], least = spec->lattice == FH_CHAIN ? 4 : smallest;
    if (side == 0)
        return FH_FAIL(status, FH_BAD_INPUT, "the model needs a size, or couplings");
    if (given > 1 && given != axes)
        return FH_FAIL(status, FH_BAD_INPUT, "size has %d sides, and the %s lattice takes %d", given,
                       names[spec->lattice], axes);
    if (side < least)
        return FH_FAIL(status, FH_BAD_INPUT, "size must be at least %d for this lattice, not %d", least,
                       side);
    if (spec->boundary == FH_HELICAL && spec->lattice > FH_CUBIC)
        return FH_FAIL(status, FH_BAD_INPUT, "boundary must be periodic or open for a %s lattice",
                       names[spec->lattice]);
    return fh_lattice_sites(spec) <= FH_MAX_SITES ||
           FH_FAIL(status, FH_BAD_INPUT, "size %d makes %.0f spins, and the limit is %d", side,
                   fh_lattice_sites(spec), FH_MAX_SITES);
}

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

static int64_t index_of_step(const fh_model_spec *spec, const int *step)
{
    return step[0] + sites_along(spec, 0) * (step[1] + sites_along(spec, 1) * step[2]);
}

/* The site that a step leads back to, or -1 if there is none. */
static int64_t site_before(const fh_model *model, const fh_model_spec *spec, int64_t site, size_t span)
{
    const int *step = layouts[spec->lattice].step[span];
    if (span > 0 && site % fh_geometry_of(spec).sites > 0)
        return -1;
    if (spec->boundary == FH_HELICAL)
        return (site + model->sites - index_of_step(spec, step)) % model->sites;
    int64_t before = 0, stride = 1;
    for (int axis = 0; axis < model->dimension; axis++) {
        const int64_t length = sites_along(spec, axis), place = site / stride % length - step[axis];
        if (spec->boundary == FH_OPEN && (place < 0 || place == length))
            return -1;
        before += (place + length) % length * stride;
        stride *= length;
    }
    return before;
}

static void add_neighbour(fh_model *model, uint32_t site, uint32_t other)
{
    uint32_t *place = model->partners.site + model->partners.degree * site;
    while (*place != fh_ghost_site(model))
        place++;
    *place = other;
}

/* The first pass counts the seams, and the second, which has room for them, fills everything in. */
static void visit_links(fh_model *model, const fh_model_spec *spec)
{
    fh_nearest *nearest = &model->nearest;
    nearest->links = nearest->seams = 0;
    for (size_t span = 0; span < nearest->spans; span++)
        for (uint32_t site = 0; site < model->sites; site++) {
            const int64_t before = site_before(model, spec, site, span);
            if (before < 0)
                continue;
            nearest->links++;
            const bool regular = site - before == nearest->back[span];
            const size_t seam = nearest->seams, slot = regular ? span * nearest->span_slots + site
                                                               : fh_first_seam_slot(nearest) + seam;
            nearest->seams += !regular;
            if (!nearest->present)
                continue;
            fh_set_bit(nearest->present, slot);
            if (!regular) {
                nearest->seam_from[seam] = site;
                nearest->seam_to[seam] = (uint32_t)before;
            }
            if (model->partners.site) {
                add_neighbour(model, site, (uint32_t)before);
                add_neighbour(model, (uint32_t)before, site);
            }
        }
}

bool fh_lattice_list_links(fh_model *model, const fh_model_spec *spec, bool with_neighbours,
                           fh_status *status)
{
    fh_nearest *nearest = &model->nearest;
    nearest->spans = (size_t)layouts[spec->lattice].steps;
    model->partners.degree = 2 + 2 * (nearest->spans - 1) / (size_t)fh_geometry_of(spec).sites;
    nearest->span_slots = fh_round_up(model->sites, 64);
    nearest->hypercubic =
        spec->lattice <= FH_CUBIC && spec->boundary != FH_OPEN && fh_lattice_has_equal_sides(spec);
    nearest->helical = spec->boundary == FH_HELICAL;
    for (size_t span = 0; span < nearest->spans; span++)
        nearest->back[span] = (uint32_t)index_of_step(spec, layouts[spec->lattice].step[span]);
    visit_links(model, spec);
    const size_t seam_slots = fh_round_up(nearest->seams, 64),
                 entries = model->partners.degree * model->sites;
    nearest->slots = fh_first_seam_slot(nearest) + seam_slots;
    nearest->present = FH_TAKE(&model->arena, uint64_t, nearest->slots / 64);
    nearest->seam_from = FH_TAKE(&model->arena, uint32_t, seam_slots);
    nearest->seam_to = FH_TAKE(&model->arena, uint32_t, seam_slots);
    model->partners.site = with_neighbours ? FH_TAKE(&model->arena, uint32_t, entries) : NULL;
    if (!fh_arena_check(&model->arena, status))
        return false;
    for (size_t n = 0; model->partners.site && n < entries; n++)
        model->partners.site[n] = fh_ghost_site(model);
    visit_links(model, spec);
    return true;
}

bool fh_lattice_next_links(const fh_model *model, fh_link_batch *batch)
{
    const fh_nearest *nearest = &model->nearest;
    size_t slot = batch->slot + batch->count;
    if (slot >= fh_first_seam_slot(nearest)) {
        const size_t seam = slot - fh_first_seam_slot(nearest);
        *batch = (fh_link_batch){FH_MIN(FH_LINK_BATCH, nearest->slots - slot),
                                 .from = nearest->seam_from + seam, .to = nearest->seam_to + seam,
                                 .slot = slot, .present = nearest->present + slot / 64};
    } else {
        const size_t span = slot / nearest->span_slots, back = nearest->back[span],
                     first = FH_MAX(slot % nearest->span_slots, back / 64 * 64);
        slot = span * nearest->span_slots + first;
        *batch = (fh_link_batch){FH_MIN(FH_LINK_BATCH, nearest->span_slots - first), first, back,
                                 .slot = slot, .present = nearest->present + slot / 64};
    }
    return batch->count > 0;
}

fh_edge fh_link_in_slot(const fh_nearest *nearest, size_t slot)
{
    const size_t seam = slot - fh_first_seam_slot(nearest);
    const uint32_t site = (uint32_t)(slot % nearest->span_slots);
    return slot < fh_first_seam_slot(nearest)
               ? (fh_edge){site - nearest->back[slot / nearest->span_slots], site, nearest->coupling}
               : (fh_edge){nearest->seam_to[seam], nearest->seam_from[seam], nearest->coupling};
}

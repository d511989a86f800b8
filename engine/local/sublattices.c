#include "local/sublattices.h"

#include "update/spin.h"

/* Each site takes the first colour that no earlier neighbour has. That gives a checkerboard where there is
 * one, and a few more colours for the seam of an odd lattice. Returns their number. */
static size_t colour_sites(const fh_model *model, uint32_t *colour)
{
    size_t colours = 0;
    for (uint32_t i = 0; i < model->sites; i++) {
        const fh_partners own = fh_partners_of(&model->partners, i);
        for (size_t n = 0; n < own.degree;) {
            const bool taken = own.site[n] < i && colour[own.site[n]] == colour[i];
            colour[i] += taken;
            n = taken ? 0 : n + 1;
        }
        colours = FH_MAX(colours, colour[i] + (size_t)1);
    }
    return colours;
}

/* The lattice in equal tiles. If each lane has one, the neighbours of a block are mostly a whole block. */
typedef struct {
    size_t tiles, across[FH_MAX_DIMENSION],
        side[FH_MAX_DIMENSION]; /* the first side counts sites, not cells */
} tiling;

/* Among the sides whose halves are even; or -1. */
static int longest_to_halve(const tiling *cut)
{
    int longest = -1;
    for (int axis = 0; axis < FH_MAX_DIMENSION; axis++)
        if (cut->side[axis] % 4 == 0 && (longest < 0 || cut->side[axis] >= cut->side[longest]))
            longest = axis;
    return longest;
}

/* A lattice that cannot give so many gets one. */
static tiling tiling_of(const fh_model *model, size_t tiles)
{
    const size_t cells = model->sites / (size_t)model->cell.sites,
                 last = model->dimension > 1 ? model->layers : 1;
    const tiling whole = {1, {1, 1, 1}, {model->size, cells / model->size / last, last}};
    tiling cut = whole;
    for (int axis = longest_to_halve(&cut); cut.tiles < tiles && axis >= 0; axis = longest_to_halve(&cut)) {
        cut.side[axis] /= 2;
        cut.across[axis] *= 2;
        cut.tiles *= 2;
    }
    cut = cut.tiles == tiles ? cut : whole;
    cut.side[0] *= (size_t)model->cell.sites;
    return cut;
}

/* Site n of a list that takes the same site of every tile in turn. */
static uint32_t site_in_turn(const tiling *cut, size_t n)
{
    size_t tile = n % cut->tiles, within = n / cut->tiles, site = 0, stride = 1;
    for (int axis = 0; axis < FH_MAX_DIMENSION; axis++) {
        site += stride * (tile % cut->across[axis] * cut->side[axis] + within % cut->side[axis]);
        stride *= cut->across[axis] * cut->side[axis];
        tile /= cut->across[axis];
        within /= cut->side[axis];
    }
    return (uint32_t)site;
}

static bool place_sites(const fh_model *model, fh_sublattices *layout, fh_arena *arena)
{
    uint32_t *colour = layout->place = FH_TAKE(arena, uint32_t, model->sites);
    if (!colour)
        return false;
    layout->colours = colour_sites(model, colour);
    size_t *next = FH_TAKE(arena, size_t, layout->colours);
    layout->first_block = FH_TAKE(arena, size_t, layout->colours + 1);
    if (!next || !layout->first_block)
        return false;
    for (uint32_t i = 0; i < model->sites; i++)
        next[colour[i]]++;
    layout->first_block[0] = 1;
    for (size_t c = 0; c < layout->colours; c++) {
        layout->first_block[c + 1] = layout->first_block[c] + (next[c] + layout->width - 1) / layout->width;
        next[c] = layout->first_block[c] * layout->width;
    }
    layout->places = (layout->first_block[layout->colours] + 1) * layout->width;
    layout->site = FH_TAKE(arena, uint32_t, layout->places);
    for (size_t p = 0; layout->site && p < layout->places; p++)
        layout->site[p] = fh_ghost_site(model);
    const tiling cut = tiling_of(model, model->nearest.helical ? 1 : layout->width);
    for (uint32_t n = 0; layout->site && n < model->sites; n++) {
        const uint32_t i = site_in_turn(&cut, n);
        layout->site[layout->place[i] = (uint32_t)next[colour[i]]++] = i;
    }
    return layout->site;
}

fh_sublattices fh_sublattices_new(const fh_model *model, size_t width, fh_arena *arena)
{
    fh_sublattices layout = {width, .slots = width == FH_BYTE_BLOCK ? FH_MAX(4, model->partners.degree) : 1};
    if (place_sites(model, &layout, arena))
        fh_cut_into_pieces(model, &layout, arena);
    return layout;
}

static size_t rows_of_floats(const fh_model *model)
{
    return model->spin->bytes(model->q) / sizeof(float);
}

void *fh_sorted_spins_new(const fh_model *model, const fh_sublattices *layout, fh_arena *arena)
{
    void *sorted = fh_arena_take(arena, layout->places, model->spin->bytes(model->q));
    if (sorted && rows_of_floats(model) == 0)
        memset(sorted, FH_MAX_STATES, layout->places);
    return sorted;
}

void fh_sort_spins(const fh_model *model, const fh_sublattices *layout, const void *spins, void *sorted)
{
    const size_t sites = model->sites, places = layout->places, rows = rows_of_floats(model),
                 bytes = rows == 0 ? sites : 0;
    const uint32_t *place = layout->place;
    for (size_t row = 0; row < rows; row++) {
#pragma GCC unroll 8
        for (size_t i = 0; i < sites; i++)
            ((float *)sorted)[row * places + place[i]] = ((const float *)spins)[row * sites + i];
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < bytes; i++)
        ((uint8_t *)sorted)[place[i]] = ((const uint8_t *)spins)[i];
}

void fh_unsort_spins(const fh_model *model, const fh_sublattices *layout, const void *sorted, void *spins)
{
    const size_t sites = model->sites, places = layout->places, rows = rows_of_floats(model),
                 bytes = rows == 0 ? sites : 0;
    const uint32_t *place = layout->place;
    for (size_t row = 0; row < rows; row++) {
#pragma GCC unroll 8
        for (size_t i = 0; i < sites; i++)
            ((float *)spins)[row * sites + i] = ((const float *)sorted)[row * places + place[i]];
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < bytes; i++)
        ((uint8_t *)spins)[i] = ((const uint8_t *)sorted)[place[i]];
}

float *fh_sorted_site_fields(const fh_model *model, const fh_sublattices *layout, fh_arena *arena)
{
    float *field = model->site_field ? FH_TAKE(arena, float, layout->places) : NULL;
    for (size_t i = 0; field && i < model->sites; i++)
        field[layout->place[i]] = (float)(model->site_field[i] / model->scales.strongest_site);
    return field;
}

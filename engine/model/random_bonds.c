#include "model/random_bonds.h"

#include "base/hash.h"
#include "model/graph.h"
#include "model/lattice.h"

static bool check(const fh_model_spec *spec, fh_status *status)
{
    const fh_mixture *bonds = &spec->random_bonds;
    for (const double *value = bonds->value; value < bonds->value + bonds->count; value++)
        if (*value != 0 && !(*value >= 1e-30 && *value <= 1e30))
            return FH_FAIL(status, FH_BAD_INPUT, "random_bonds must be 0, or between 1e-30 and 1e30, not %g",
                           *value);
    return fh_lattice_check(spec, 2, status);
}

/* The links of each value, as near to its share as whole numbers allow. */
static void fill_urn(const fh_mixture *mixture, size_t links, uint64_t *left)
{
    double total = 0, below = 0;
    for (int n = 0; n < mixture->count; n++)
        total += mixture->share[n];
    for (int n = 0; n < mixture->count; n++) {
        const double before = round(below / total * (double)links);
        below += mixture->share[n];
        left[n] = (uint64_t)(round(below / total * (double)links) - before);
    }
}

/* Each link takes its value from the urn, without putting it back. */
const fh_couplings *fh_draw_bonds(const fh_model_spec *spec, fh_arena *arena, fh_status *status)
{
    fh_model pure = {.dimension = fh_lattice_dimension(spec), .sites = (uint32_t)fh_lattice_sites(spec)};
    const bool listed = fh_lattice_list_links(&pure, spec, false, status);
    fh_couplings *drawn = listed ? fh_arena_take(arena, 1, fh_couplings_bytes(pure.nearest.links)) : NULL;
    uint64_t left[FH_MAX_MIXED] = {0}, links = pure.nearest.links;
    const uint64_t stream = fh_hash_number(fh_hash_number(0, (uint64_t)spec->realisation), pure.sites);
    fill_urn(&spec->random_bonds, links, left);
    for (size_t slot = 0; drawn && links > 0; slot++) {
        if (!fh_bit(pure.nearest.present, slot))
            continue;
        int n = 0;
        for (uint64_t ticket = fh_hash_number(stream, links) % links; ticket >= left[n]; n++)
            ticket -= left[n];
        left[n]--;
        links--;
        const fh_edge link = fh_link_in_slot(&pure.nearest, slot);
        if (spec->random_bonds.value[n] > 0)
            drawn->edge[drawn->count++] =
                (fh_edge){FH_MIN(link.i, link.j), FH_MAX(link.i, link.j), spec->random_bonds.value[n]};
    }
    fh_arena_free(&pure.arena);
    if (!listed || !fh_arena_check(arena, status) || !drawn)
        return NULL;
    drawn->sites = pure.sites;
    if (drawn->count == 0)
        fh_status_set(status, FH_BAD_INPUT, "random_bonds leaves no link of this lattice with J above 0");
    return drawn->count > 0 ? drawn : NULL;
}

static bool build(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    fh_arena scratch = {0};
    const fh_couplings *bonds = fh_draw_bonds(spec, &scratch, status);
    const bool ok = bonds && fh_graph_build(model, bonds, status);
    fh_arena_free(&scratch);
    return ok;
}

const fh_coupling_kind fh_random_bonds_kind = {FH_GRAPH,
                                               FH_NAMES("dimension"),
                                               "for a lattice, which has its own",
                                               .bytes_per_site = 25 + 150 * FH_MAX_SPANS,
                                               .check = check,
                                               .sites = fh_lattice_sites,
                                               .build = build,
                                               .next_links = fh_graph_next_links};

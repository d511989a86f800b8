#include "model/lattice_graph.h"

#include "base/hash.h"
#include "model/graph.h"
#include "model/lattice.h"
#include "model/sites.h"

double fh_most_bonds(const fh_model_spec *spec)
{
    fh_cell_bond bond[FH_MAX_CELL_BONDS];
    return fh_lattice_sites(spec) / fh_geometry_of(spec).sites *
           (double)(spec->couplings ? spec->couplings->count : fh_cell_bonds(spec, bond));
}

static void add_edge(fh_couplings *listed, uint32_t i, uint32_t j, double strength)
{
    listed->edge[listed->count++] = (fh_edge){FH_MIN(i, j), FH_MAX(i, j), strength};
}

static bool list_slots(const fh_model_spec *spec, fh_couplings *listed, fh_status *status)
{
    fh_model pure = {.dimension = fh_lattice_dimension(spec), .sites = (uint32_t)listed->sites};
    const bool ok = fh_lattice_list_links(&pure, spec, false, status);
    for (size_t slot = 0; ok && slot < pure.nearest.slots; slot++)
        if (fh_bit(pure.nearest.present, slot)) {
            const fh_edge link = fh_link_in_slot(&pure.nearest, slot);
            add_edge(listed, link.i, link.j, 1);
        }
    fh_arena_free(&pure.arena);
    return ok;
}

/* The cell that a bond leads to, or -1 past an open edge. */
static int64_t cell_after(const fh_model_spec *spec, int64_t cell, const fh_cell_bond *bond)
{
    int64_t after = 0, stride = 1;
    for (int axis = 0; axis < FH_MAX_DIMENSION; axis++) {
        const int64_t side = fh_lattice_side(spec, axis), place = cell / stride % side + bond->step[axis];
        if (spec->boundary == FH_OPEN && (place < 0 || place >= side))
            return -1;
        after += (place % side + side) % side * stride;
        stride *= side;
    }
    return after;
}

static void list_cells(const fh_model_spec *spec, fh_couplings *listed)
{
    fh_cell_bond bond[FH_MAX_CELL_BONDS];
    const size_t bonds = fh_cell_bonds(spec, bond);
    const int64_t sites = fh_geometry_of(spec).sites;
    for (int64_t cell = 0; cell * sites < (int64_t)listed->sites; cell++)
        for (const fh_cell_bond *own = bond; own < bond + bonds; own++) {
            const int64_t after = cell_after(spec, cell, own);
            if (after >= 0)
                add_edge(listed, (uint32_t)(cell * sites + own->from), (uint32_t)(after * sites + own->to),
                         own->strength);
        }
}

/* A displacement that is its own opposite reaches each pair from both ends. */
static void list_displacements(const fh_model_spec *spec, fh_couplings *listed)
{
    const fh_model torus = {.size = (uint32_t)spec->side[0], .sites = (uint32_t)listed->sites};
    for (uint32_t i = 0; i < torus.sites; i++)
        for (const fh_edge *edge = spec->couplings->edge;
             edge < spec->couplings->edge + spec->couplings->count; edge++) {
            const uint32_t j = fh_site_shifted(&torus, i, edge->j);
            if (i < j || fh_site_opposite(&torus, edge->j) != edge->j)
                add_edge(listed, i, j, edge->strength);
        }
}

bool fh_list_bonds(const fh_model_spec *spec, fh_couplings *listed, fh_status *status)
{
    *listed = (fh_couplings){.sites = (uint64_t)fh_lattice_sites(spec)};
    if (spec->couplings)
        list_displacements(spec, listed);
    else if (!fh_lattice_has_slots(spec))
        list_cells(spec, listed);
    else if (!list_slots(spec, listed, status))
        return false;
    const size_t bonds = listed->count;
    fh_urn urn = fh_urn_fill(&spec->random_bonds, bonds,
                             fh_hash_number(fh_hash_number(0, (uint64_t)spec->realisation), listed->sites));
    listed->count = 0;
    for (size_t e = 0; e < bonds; e++) {
        fh_edge edge = listed->edge[e];
        edge.strength *= spec->random_bonds.count > 0 ? fh_urn_draw(&urn) : 1;
        if (edge.strength != 0)
            listed->edge[listed->count++] = edge;
    }
    return listed->count > 0 ||
           FH_FAIL(status, FH_BAD_INPUT, "%s leaves no link of this lattice with a J other than 0",
                   spec->random_bonds.count > 0 ? "random_bonds" : "the cell");
}

static bool build(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    fh_arena scratch = {0};
    fh_couplings *bonds = fh_arena_take(&scratch, 1, fh_couplings_bytes((uint64_t)fh_most_bonds(spec)));
    const bool ok = fh_arena_check(&scratch, status) && fh_list_bonds(spec, bonds, status) &&
                    fh_graph_build(model, bonds, spec->j, status);
    fh_arena_free(&scratch);
    return ok;
}

static bool check_count(const fh_model_spec *spec, fh_status *status)
{
    return fh_most_bonds(spec) <= FH_MAX_EDGES ||
           FH_FAIL(status, FH_BAD_INPUT, "size %d makes %.3g bonds, and the limit is %d%s",
                   (int)spec->side[0], fh_most_bonds(spec), FH_MAX_EDGES,
                   spec->couplings ? " where some are negative: let J be 0 beyond some range" : "");
}

static bool check_bonds(const fh_model_spec *spec, fh_status *status)
{
    const fh_mixture *bonds = &spec->random_bonds;
    for (const double *value = bonds->value; value < bonds->value + bonds->count; value++)
        if (*value != 0 && !(fabs(*value) >= 1e-30 && fabs(*value) <= 1e30))
            return FH_FAIL(status, FH_BAD_INPUT,
                           "random_bonds must be 0, or between 1e-30 and 1e30 in size, not %g", *value);
    if (!fh_lattice_check(spec, 2, status))
        return false;
    fh_cell_bond bond[FH_MAX_CELL_BONDS];
    for (size_t n = 0, count = fh_cell_bonds(spec, bond); n < count; n++)
        if (bond[n].from == bond[n].to && cell_after(spec, 0, &bond[n]) == 0)
            return FH_FAIL(status, FH_BAD_INPUT, "lattice: at this size bond %zu couples a site to itself",
                           n + 1);
    return check_count(spec, status);
}

static bool bonds_are_positive(const fh_model_spec *spec)
{
    fh_cell_bond bond[FH_MAX_CELL_BONDS];
    const fh_mixture *random = &spec->random_bonds;
    bool positive = true;
    for (size_t n = 0, count = fh_cell_bonds(spec, bond); n < count; n++)
        for (int k = 0; k < FH_MAX(1, random->count); k++)
            positive &= spec->j * bond[n].strength * (random->count > 0 ? random->value[k] : 1) >= 0;
    return positive;
}

static bool check_displacements(const fh_model_spec *spec, fh_status *status)
{
    return fh_long_range_kind.check(spec, status) && check_count(spec, status);
}

#define AS_A_GRAPH                                                                                           \
    .lists_edges = true, .bytes_per_site = 25, .edges = fh_most_bonds, .sites = fh_lattice_sites,            \
    .build = build, .next_links = fh_graph_next_links

const fh_coupling_kind fh_listed_bonds_kind = {FH_GRAPH,
                                               FH_NAMES("dimension"),
                                               "for a lattice, which has its own",
                                               .has_sublattices = true,
                                               .check = check_bonds,
                                               .is_ferromagnet = bonds_are_positive,
                                               AS_A_GRAPH};
const fh_coupling_kind fh_signed_displacements_kind = {
    FH_GRAPH,
    FH_NAMES("boundary", "random_bonds", "dimension"),
    "for couplings that are a function, which are periodic and alike at every site",
    .check = check_displacements,
    .is_ferromagnet = fh_given_couplings_are_positive,
    AS_A_GRAPH};

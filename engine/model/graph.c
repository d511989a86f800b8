#include "model/graph.h"

#include <gsl/gsl_statistics_double.h>

/* Strengths are rounded to 2^-51 of their total, so that every sum of them is exact, and no energy drifts. */
static void copy_edges(fh_graph *graph, const fh_couplings *couplings, double factor)
{
    double total = 0;
    for (size_t e = 0; e < graph->edges; e++)
        total += fabs(factor * couplings->edge[e].strength);
    const double quantum = graph->quantum = ldexp(1, ilogb(total) - 51);
    for (size_t e = 0; e < graph->edges; e++) {
        graph->edge[e] = couplings->edge[e];
        graph->edge[e].strength = quantum * round(factor * graph->edge[e].strength / quantum);
    }
}

static void list_partners(const fh_graph *graph, uint32_t sites, fh_partners *partners)
{
    for (const fh_edge *edge = graph->edge; edge < graph->edge + graph->edges; edge++) {
        partners->first[edge->i + 2]++;
        partners->first[edge->j + 2]++;
    }
    for (uint32_t i = 2; i < sites + 2; i++)
        partners->first[i] += partners->first[i - 1];
    for (const fh_edge *edge = graph->edge; edge < graph->edge + graph->edges; edge++)
        for (int end = 0; end < 2; end++) {
            const uint32_t slot = partners->first[(end ? edge->j : edge->i) + 1]++;
            partners->site[slot] = end ? edge->i : edge->j;
            partners->strength[slot] = edge->strength;
        }
}

/* Levels can be even only if every strength is a multiple of the least. */
static double level_spacing(const fh_model *model, const double *site_sum, size_t count)
{
    const fh_graph *graph = model->graph;
    double least = INFINITY;
    for (size_t e = 0; e < graph->edges; e++)
        least = fmin(least, fabs(graph->edge[e].strength));
    for (size_t e = 0; e < graph->edges; e++)
        if (!(fabs(graph->edge[e].strength) <= 64 * least) || fmod(graph->edge[e].strength, least) != 0)
            return 0;
    for (size_t i = 0; i < count; i++)
        if (fmod(site_sum[i], 2 * least) != 0)
            return least * model->scales.spin.level_spacing;
    return least * model->scales.spin.even_spacing;
}

static void set_scales(fh_model *model, double *site_sum)
{
    const fh_graph *graph = model->graph;
    double total = 0, squares = 0, strongest = 0, strongest_pair = 0;
    size_t coupled = 0;
    for (uint32_t i = 0; i < model->sites; i++) {
        double sum = 0;
        for (uint32_t n = model->partners.first[i]; n < model->partners.first[i + 1]; n++) {
            sum += fabs(model->partners.strength[n]);
            strongest_pair = fmax(strongest_pair, fabs(model->partners.strength[n]));
            squares += fh_square(model->partners.strength[n]) / 2;
        }
        site_sum[coupled] = sum;
        coupled += sum > 0;
        total += sum / 2;
        strongest = fmax(strongest, sum);
    }
    model->scales = fh_uniform_scales(model->scales.spin, model->sites, total, squares);
    model->scales.level_spacing = level_spacing(model, site_sum, coupled);
    model->scales.site_coupling = gsl_stats_median(site_sum, 1, coupled); /* a few huge ones must not count */
    model->scales.strongest_site = strongest;
    model->scales.partners = 2.0 * (double)graph->edges / model->sites;
    model->scales.typical_coupling =
        model->scales.site_coupling * (double)coupled / (2.0 * (double)graph->edges);
    model->dominance = fh_square(strongest_pair) / squares;
    model->field_unit = strongest / 0x1p30;
}

static double cheapest_cut(const fh_model *model, const fh_couplings *couplings, double factor, double *cut)
{
    size_t cuts = 0;
    fh_couplings_cuts(couplings, cut, &cuts);
    for (size_t n = 0; n < cuts; n++)
        cut[n] *= fabs(factor);
    return fh_cheapest_of(&model->scales, model->q, cut, cuts);
}

/* A strong edge outweighs the cheapest cut. Where that is cold, its many events would drown Eq. (1) in their
 * noise. A site has room for many weak edges. */
static int class_of(const fh_model *model, const fh_edge *edge)
{
    return fabs(edge->strength) > model->scales.cheapest_cut         ? FH_STRONG
           : fabs(edge->strength) > model->scales.site_coupling / 32 ? FH_MEDIUM
                                                                     : FH_WEAK;
}

static bool split_by_strength(fh_model *model, fh_candidate *candidate, fh_status *status)
{
    fh_graph *graph = model->graph;
    model->kernel_unit = exp2(logb(model->scales.typical_coupling));
    size_t done = 0;
    for (int kind = 0; kind < FH_EDGE_CLASSES; kind++) {
        const size_t start = done;
        for (size_t e = start; e < graph->edges; e++) {
            const fh_edge edge = graph->edge[e];
            if (class_of(model, &edge) != kind)
                continue;
            graph->edge[e] = graph->edge[done];
            graph->edge[done] = edge;
            graph->from[done] = edge.i;
            graph->to[done] = edge.j;
            graph->relative[done] = (float)(edge.strength / model->kernel_unit);
            graph->quanta[done] = (int64_t)(edge.strength / graph->quantum);
            candidate[done - start] = (fh_candidate){(uint32_t)done, fabs(edge.strength)};
            done++;
        }
        graph->class_start[kind + 1] = done;
        if (!fh_alias_table_build(&graph->alias[kind], candidate, done - start, &model->arena, status))
            return false;
    }
    model->strong_pairs = graph->class_start[FH_MEDIUM];
    return true;
}

bool fh_graph_build(fh_model *model, const fh_couplings *couplings, double factor, fh_status *status)
{
    const size_t edges = couplings->count, padded = edges + 64;
    fh_arena *arena = &model->arena;
    model->graph =
        FH_KEEP(arena, fh_graph, .edges = edges, .edge = FH_TAKE(arena, fh_edge, edges),
                .from = FH_TAKE(arena, uint32_t, padded), .to = FH_TAKE(arena, uint32_t, padded),
                .relative = FH_TAKE(arena, float, padded), .quanta = FH_TAKE(arena, int64_t, padded));
    model->partners = (fh_partners){0, FH_TAKE(arena, uint32_t, model->sites + 2),
                                    FH_TAKE(arena, uint32_t, 2 * edges), FH_TAKE(arena, double, 2 * edges)};
    fh_arena scratch = {0};
    double *site_sum = FH_TAKE(&scratch, double, 2 * (size_t)model->sites);
    fh_candidate *candidate = FH_TAKE(&scratch, fh_candidate, edges);
    bool ok = fh_arena_check(&model->arena, status) && fh_arena_check(&scratch, status);
    if (ok) {
        copy_edges(model->graph, couplings, factor);
        list_partners(model->graph, model->sites, &model->partners);
        set_scales(model, site_sum);
        model->scales.cheapest_cut = cheapest_cut(model, couplings, factor, site_sum);
        ok = split_by_strength(model, candidate, status);
    }
    fh_arena_free(&scratch);
    return ok;
}

static bool build(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    return fh_graph_build(model, spec->couplings, spec->j, status);
}

bool fh_given_couplings_are_positive(const fh_model_spec *spec)
{
    return spec->j > 0 ? !spec->some_negative : spec->all_negative;
}

static double sites(const fh_model_spec *spec)
{
    return (double)spec->couplings->sites;
}

bool fh_graph_next_links(const fh_model *model, fh_link_batch *batch)
{
    const fh_graph *graph = model->graph;
    const size_t slot = batch->slot + batch->count;
    *batch = (fh_link_batch){FH_MIN(FH_LINK_BATCH, fh_round_up(graph->edges, 64) - slot),
                             .from = graph->from + slot, .to = graph->to + slot, .slot = slot,
                             .strength = graph->relative + slot};
    return batch->count > 0;
}

const fh_coupling_kind fh_graph_kind = {
    FH_GRAPH,
    FH_NAMES("lattice", "sigma", "boundary", "structure_factor", "random_bonds"),
    "for a graph of couplings",
    .bytes_per_site = 25,
    .lists_edges = true,
    .is_ferromagnet = fh_given_couplings_are_positive,
    .sites = sites,
    .build = build,
    .next_links = fh_graph_next_links,
    .pieces = fh_couplings_pieces};

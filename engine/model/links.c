#include "model/links.h"

bool fh_next_links(const fh_model *model, fh_link_batch *batch)
{
    const fh_nearest *nearest = &model->nearest;
    const fh_graph *graph = &model->graph;
    size_t slot = batch->slot + batch->count;
    if (model->kind == FH_GRAPH) {
        const size_t count = FH_MIN(FH_LINK_BATCH, fh_round_up(graph->edges, 64) - slot);
        *batch = (fh_link_batch){count, .from = graph->from + slot, .to = graph->to + slot, .slot = slot,
                                 .strength = graph->relative + slot};
    } else if (slot >= fh_first_seam_slot(nearest)) {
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

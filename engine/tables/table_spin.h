/* The members of fh_spin that all tables share. A kind of table only fills one in. */
#pragma once

#include "potts/potts_spin.h"
#include "tables/term.h"
#include "update/update.h"

/* Sets V, W without the field, the moment and the order vectors. They start as zeros. */
typedef void fh_tabulate(fh_table *table, const fh_model_spec *spec);

/* Order vectors that point to the corners of a simplex. */
void fh_order_by_simplex(fh_table *table, int q);

bool fh_table_prepare(fh_model *model, const fh_model_spec *spec, fh_tabulate *tabulate, fh_status *status);
void fh_table_order(const fh_model *model, bool staggered, void *spins);
bool fh_table_settle(fh_model *model, double bound, fh_status *status);
void fh_table_choose_move(void *clusters, int move, fh_random *random);

double fh_table_workspace_bytes(int q, fh_kind kind, bool counts_transitions);
/* The energy of the sites and the order parameter, to which the caller adds the energy of the pairs. */
fh_macrostate fh_table_measure_sites(const fh_model *model, const uint8_t *spin, const uint32_t *population);
fh_macrostate fh_table_measure(const fh_meter *meter, const void *spins);
fh_layer_sum fh_table_sum_layer(const fh_model *model, const void *spins, size_t first, size_t count,
                                double *part);
void *fh_table_new_clusters(const fh_model *model, fh_arena *arena);
void fh_table_flip_clusters(void *clusters, const void *spins, double beta, void *flipped, fh_random *random);
fh_offer fh_table_offer(void *clusters, const void *spins, double beta, float *step, fh_random *random);
void fh_table_flip(void *clusters, const void *spins, void *flipped);
void *fh_table_new_thermometer(const fh_model *model, bool counts_transitions, fh_arena *arena);

#define FH_DECLARE_TABLE_SINGLE(name, constant) extern const fh_update fh_table_single_##name;
#define FH_TABLE_SINGLE(name, constant) &fh_table_single_##name,
FH_EACH_KIND(FH_DECLARE_TABLE_SINGLE)

/* All but the measurement and the clusters. */
#define FH_TABLE_BASICS                                                                                      \
    FH_BYTE_SPINS, .traits = fh_potts_traits, .workspace_bytes = fh_table_workspace_bytes,                   \
                   .sum_layer = fh_table_sum_layer, .single = {FH_EACH_KIND(FH_TABLE_SINGLE)},               \
                   .new_thermometer = fh_table_new_thermometer,                                              \
                   .read_temperature = fh_potts_read_temperature,                                            \
                   .count_transitions = fh_potts_count_transitions

/* `prepare` calls fh_table_prepare. */
#define FH_TABLE_SPIN(prepare)                                                                               \
    FH_TABLE_BASICS,                                                                                         \
        .general = &(const fh_general_spin){prepare,                                                         \
                                            fh_table_order,                                                  \
                                            fh_table_settle,                                                 \
                                            fh_table_choose_move,                                            \
                                            {fh_table_prepare_term, fh_table_offer, fh_table_flip}},         \
        .measure = fh_table_measure, .new_clusters = fh_table_new_clusters,                                  \
        .flip_clusters = fh_table_flip_clusters, .log_proposal_ratio = fh_embedding_log_ratio

#include "local/rules.h"

#include "potts/potts_spin.h"

extern const fh_update fh_potts_heat_bath, fh_table_heat_bath, fh_vector_heat_bath;

const fh_update *fh_heat_bath_for(const fh_spin *spin, const fh_coupling_kind *kind)
{
    return !spin->count_transitions                       ? &fh_vector_heat_bath
           : spin == &fh_potts_spin && !kind->lists_edges ? &fh_potts_heat_bath
                                                          : &fh_table_heat_bath;
}

const fh_update *fh_best_clusters_for(const fh_spin *spin)
{
    return spin->general         ? &fh_every_move_update
           : spin->flip_contrary ? &fh_contrary_update
                                 : &fh_cluster_update;
}

/* The lists of the spins, the updates and the axes. An entry is a member's name, its constant, and perhaps
 * its name for users. The first of a list is the default. */
#pragma once

#include "update/update.h"

#define FH_EACH_SPIN(X)                                                                                      \
    X(potts, FH_POTTS, "potts")                                                                              \
    X(vector, FH_VECTOR, "vector")                                                                           \
    X(nematic, FH_NEMATIC, "nematic")                                                                        \
    X(clock, FH_CLOCK, "clock") X(blume_capel, FH_BLUME_CAPEL, "blume-capel") X(table, FH_OWN_TABLE, "table")
/* The first that serves a model is taken. */
#define FH_EACH_VARIANT(X) X(potts_in_field) X(signed_potts) X(general_vector) X(general_nematic)
#define FH_EACH_UPDATE(X)                                                                                    \
    X(cluster, FH_CLUSTER, "cluster")                                                                        \
    X(single, FH_SINGLE, "single")                                                                           \
    X(literal, FH_LITERAL, "literal")                                                                        \
    X(multibond, FH_MULTIBOND, "multibond")                                                                  \
    X(demon, FH_DEMON, "demon") X(heat_bath, FH_HEAT_BATH, "heat-bath") X(mixed, FH_MIXED, "mixed")
#define FH_EACH_AXIS(X) X(energy, FH_BY_ENERGY) X(coarse, FH_BY_COARSE_ENERGY)

typedef enum { FH_EACH_SPIN(FH_CONSTANT_OF_CHOICE) FH_SPINS } fh_spin_kind;
typedef enum { FH_EACH_UPDATE(FH_CONSTANT_OF_CHOICE) FH_UPDATES } fh_update_kind;
typedef enum { FH_EACH_AXIS(FH_CONSTANT_OF) FH_AXES } fh_axis_kind;

extern const fh_spin *const fh_spins[FH_SPINS];
extern const fh_axis *const fh_axes[FH_AXES];

/* Both need a spec whose lattice has passed fh_cell_check. */
const fh_spin *fh_spin_of(const fh_model_spec *spec);
const fh_coupling_kind *fh_kind_of(const fh_model_spec *spec);

/* A choice may stand for several updates, each of which serves some spins and couplings. */
const fh_update *fh_update_for(fh_update_kind update, const fh_spin *spin, const fh_coupling_kind *kind);

/* Why an update cannot serve a model, or NULL if it can. */
const char *fh_update_refusal(fh_update_kind kind, const fh_model_spec *spec);

/* The last axis that serves the model, and would pay if it had so many sites. */
fh_axis_kind fh_cheapest_axis(const fh_model_spec *spec, double sites);

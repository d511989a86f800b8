#include <math.h>

#include "ensemble/target.h"
#include "run/spec.h"

#define AT(field) offsetof(fh_spec, field)
#define NAME_OF(name, constant) #name,
#define WORD_FOR(name, constant, word) word,
#define ONE_OF(...)                                                                                          \
    .choices = (const char *const[])                                                                         \
    {                                                                                                        \
        __VA_ARGS__, NULL                                                                                    \
    }

/* Choices are in the order of their enums. A default is part of the format: changing one changes identities.
 */
// clang-format off
const fh_parameter fh_parameters[] = {
    {"spin", NULL, "the kind of spin: potts needs --q, and vector takes --components",
     FH_CHOICE, FH_ROLE_MODEL, AT(model.spin), "potts",
     .choices = (const char *const[]){FH_EACH_SPIN(NAME_OF) NULL}},
    {"components", "N", "components of a vector spin: 2 for XY, 3 for Heisenberg",
     FH_WHOLE, FH_ROLE_MODEL, AT(model.components), "3", .least = 2, .most = FH_MAX_COMPONENTS},
    {"q", "Q", "number of Potts states",
     FH_WHOLE, FH_ROLE_MODEL, AT(model.q), .least = 2, .most = FH_MAX_STATES},
    {"lattice", NULL, "the lattice",
     FH_CHOICE, FH_ROLE_MODEL, AT(model.lattice), "chain", ONE_OF("chain", "square", "cubic", "triangular", "honeycomb")},
    {"size", "L|LxM|LxMxK", "sites along the axes; on a honeycomb, cells of two sites",
     FH_SIDES, FH_ROLE_MODEL, AT(model.side), .least = 2, .most = FH_MAX_SITES},
    {"sigma", "S", "couplings 1/r^(D+S), summed over all images; without it, nearest neighbours",
     FH_REAL, FH_ROLE_MODEL, AT(model.sigma), .least = 1e-15, .most = INFINITY},
    {"boundary", NULL, "boundaries of a nearest-neighbour lattice",
     FH_CHOICE, FH_ROLE_MODEL, AT(model.boundary), "periodic", ONE_OF("periodic", "helical", "open")},
    {"couplings", "FILE", "any ferromagnetic graph, in rows of i j J; in place of the lattice",
     FH_DIGEST, FH_ROLE_MODEL, .offset = AT(model.couplings_digest)},

    {"update", NULL, "how the spins move",
     FH_CHOICE, FH_ROLE_WALK, AT(learning.update), "cluster",
     .choices = (const char *const[]){FH_EACH_UPDATE(NAME_OF) NULL}},
    {"ensemble", NULL, "the histogram that production aims for; optimal gives the least error at the transition",
     FH_CHOICE, FH_ROLE_WALK, AT(learning.target), "flat",
     .choices = (const char *const[]){FH_EACH_TARGET(WORD_FOR) NULL}},
    {"sweeps", "N", "production sweeps, over all walkers and windows",
     FH_WHOLE, FH_ROLE_LENGTH, AT(sweeps), "1000000", .least = 1, .most = 1e15},
    {"seed", "S", "seed of the random streams",
     FH_WHOLE, FH_ROLE_WEIGHTS, AT(seed), "1", .most = (double)INT64_MAX},
    {"walkers", "N", "independent Markov chains",
     FH_WHOLE, FH_ROLE_WEIGHTS, AT(learning.walkers), "4", .least = 1, .most = FH_MAX_WALKERS},
    {"windows", "K", "overlapping parts of the window; each walker has a replica in each, and they trade places",
     FH_WHOLE, FH_ROLE_WEIGHTS, AT(learning.windows), "1", .least = 1, .most = FH_MAX_WINDOWS},
    {"window", "auto|full|LO:HI", "range of the energy per spin",
     FH_WINDOW, FH_ROLE_WEIGHTS, AT(learning.window), .preset = "auto"},
    {"temperature", "T", "make the run canonical, at this temperature",
     FH_REAL, FH_ROLE_WEIGHTS, AT(learning.temperature), .most = 1e100},
    {"weights", "FILE.h5", "reuse the weights of another run of the same model",
     FH_DIGEST, FH_ROLE_WEIGHTS, .offset = AT(weights)},
    {"scheme", NULL, "how the weights are learned",
     FH_CHOICE, FH_ROLE_WEIGHTS, AT(learning.scheme), "auto",
     ONE_OF("auto", "wang-landau", "berg", "transition-matrix")},
    {"schedule", NULL, "when Wang-Landau lowers ln f",
     FH_CHOICE, FH_ROLE_WEIGHTS, AT(learning.schedule), "flat", ONE_OF("flat", "zhou-bhatt", "1/t")},
    {"final_ln_f", "X", "the ln f at which Wang-Landau ends",
     FH_REAL, FH_ROLE_WEIGHTS, AT(learning.final_ln_f), "0.0001", .most = 5},
    {"start", NULL, "the first S(E) of a scheme other than auto: from a survey, or zero; predictor extends zero along beta(E)",
     FH_CHOICE, FH_ROLE_WEIGHTS, AT(learning.start), "survey", ONE_OF("survey", "predictor", "nothing")},
    {"guess", "FILE.h5", "scale the first S(E) up from a run of a smaller lattice",
     FH_DIGEST, FH_ROLE_WEIGHTS, .offset = AT(guess)},
    {"beta_from", NULL, "where the bonds' beta(E) comes from",
     FH_CHOICE, FH_ROLE_WEIGHTS, AT(learning.beta_from), "transition-matrix",
     ONE_OF("transition-matrix", "spline")},
    {"measure_every", "N", "cluster sweeps of a long-range model for each exact energy (default: by its speed)",
     FH_WHOLE, FH_ROLE_WALK, AT(measure_every), .least = 1, .most = 1024},
    {"from_ground", NULL, "start production in the ground state, out of equilibrium, as in Table III",
     FH_SWITCH, FH_ROLE_WALK, AT(from_ground), "false", ONE_OF("false", "true")},
    {"beta_factor", "X", "scale the bonds' beta(E) in production, as in Fig. 16",
     FH_REAL, FH_ROLE_WALK, AT(beta_factor), "1", .most = 10},
    {"learning_sweeps", "N", "give up learning after this many sweeps",
     FH_WHOLE, FH_ROLE_WEIGHTS, AT(learning.sweep_limit), .least = 1, .most = 1e15},
    {"bins", "N", "energy bins, at most",
     FH_WHOLE, FH_ROLE_WEIGHTS, AT(learning.bins), .least = 16, .most = FH_MAX_BINS},
    {"structure_factor", NULL, "also measure g(k)",
     FH_SWITCH, FH_ROLE_IDENTITY, AT(byproducts.structure_factor), "false", ONE_OF("false", "true")},
    {"clusters_at", "T,T,...", "also measure the cluster estimators, at up to 8 temperatures",
     FH_LIST, FH_ROLE_WALK, .offset = AT(byproducts.temperatures)},
    {"time_series", NULL, "also store E and m after every sweep",
     FH_SWITCH, FH_ROLE_IDENTITY, AT(time_series), "false", ONE_OF("false", "true")},
    {"series_every", "N", "keep only every Nth sweep of the time series",
     FH_WHOLE, FH_ROLE_IDENTITY, AT(series_every), "1", .least = 1, .most = 1e15},
    {0},
};
// clang-format on

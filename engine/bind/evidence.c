/* What lua/flathist/analysis/reliability.lua judges a run by. It says what the tables hold. Energies are
 * totals. */
#include "analysis/autocorrelation.h"
#include "analysis/coverage.h"
#include "analysis/times.h"
#include "bind/run.h"

static void push_bins(lua_State *lua, fh_bins bins, const double *beta)
{
    lua_newtable(lua);
    FH_SET(bins, origin), FH_SET(bins, width), FH_SET(bins, count), FH_SET(bins, flat);
    fh_set_numbers(lua, "slope", beta, (size_t)bins.count, 1);
}

static int evidence(lua_State *lua)
{
    const fh_stored_run *stored = fh_analysed_run(lua);
    const fh_sample *sample = &stored->whole;
    const fh_findings *found = &stored->run->found;
    const fh_line *first = sample->spectrum.line, *last = first + sample->spectrum.count - 1;
    double deviation[FH_MAX_BINS] = {0};
    for (const fh_line *line = first; line < last; line++)
        deviation[line->bin] += line[0].bin == line[1].bin ? (line[1].energy - line[0].energy) / 2 : 0;
    push_bins(lua, sample->state->bins, sample->state->slope);
    fh_set_numbers(lua, "deviation", deviation, (size_t)sample->state->bins.count, 1);
    fh_set_numbers(lua, "visits", &sample->total.bin[0][FH_SUM_1], (size_t)sample->state->bins.count,
                   FH_SUMS);
    fh_set_numbers(lua, "accepted", &sample->total.bin[0][FH_SUM_ACCEPTED], (size_t)sample->state->bins.count,
                   FH_SUMS);
    fh_set_numbers(lua, "target", sample->joined.target, (size_t)sample->state->bins.flat, 1);
    fh_set_numbers(lua, "sampled", (double[]){first->energy, last->energy}, 2, 1);
    fh_set_numbers(lua, "trip", (double[]){stored->summary.ends.lowest, stored->summary.ends.highest}, 2, 1);
    fh_set_numbers(lua, "highest_peak", stored->summary.highest_peak, FH_RESPONSES, 1);
    fh_set_numbers(lua, "too_flat", stored->summary.too_flat, FH_RESPONSES, 1);
    FH_SET(stored->summary, energy_error), FH_SET(stored->summary, cv_relative_error),
        FH_SET(stored->summary.plan, beta);
    fh_set_scales(lua, sample->scales);
    FH_SET(sample->state->domain, lowest), FH_SET(sample->state->domain, highest),
        FH_SET(sample->total, sweeps);
    FH_SET(*found, round_trip), FH_SET(*found, stuck_at);
    const fh_coupling_kind *kind = fh_kind_of(&stored->run->spec.model);
    fh_set_integer(lua, "pieces",
                   kind->pieces ? (int64_t)kind->pieces(stored->run->spec.model.couplings) : 1);
    fh_set_boolean(lua, "sees_all", fh_sees_all(sample->state, sample->scales));
    fh_set_boolean(lua, "tiny", fh_is_tiny(sample->scales));
    fh_set_boolean(lua, "flat_cells", stored->run->flat_cells);
    push_bins(lua, found->survey.bins, found->survey.beta);
    FH_SET(found->survey, sweeps);
    fh_set_boolean(lua, "complete", found->survey.complete);
    lua_setfield(lua, -2, "survey");
    return 1;
}

/* Takes beta, and the error of the energy per spin there. */
static int distribution(lua_State *lua)
{
    const fh_sample *sample = &fh_analysed_run(lua)->whole;
    const double beta = luaL_checknumber(lua, 2);
    const fh_averages mean = fh_canonical(&sample->spectrum, beta);
    const fh_effective_time tau =
        fh_effective_time_at(sample, beta, luaL_optnumber(lua, 3, NAN) * sample->scales->sites);
    double probability[FH_MAX_BINS];
    fh_canonical_bins(&sample->spectrum, beta, sample->state->bins.count, probability);
    lua_newtable(lua);
    FH_SET(mean, energy), FH_SET(mean, variance), FH_SET(tau, sweeps_needed);
    fh_set_number(lua, "tau_eff", tau.time.value);
    fh_set_number(lua, "cut_at", fh_cut_at(sample, beta));
    fh_set_numbers(lua, "probability", probability, (size_t)sample->state->bins.count, 1);
    return 1;
}

/* The mean energy at one beta. */
static int mean_energy(lua_State *lua)
{
    lua_pushnumber(lua, fh_canonical(&fh_analysed_run(lua)->whole.spectrum, luaL_checknumber(lua, 2)).energy);
    return 1;
}

/* From one beta to that of the nearest peak of C_v, or NaN. */
static int climb(lua_State *lua)
{
    lua_pushnumber(
        lua, fh_climb_to_peak(&fh_analysed_run(lua)->whole.spectrum, FH_CV, luaL_checknumber(lua, 2)).beta);
    return 1;
}

/* Takes two energies, and whether to move them first to where the walk can go. */
static int trips(lua_State *lua)
{
    const fh_sample *sample = &fh_analysed_run(lua)->whole;
    fh_window ends = {luaL_checknumber(lua, 2), luaL_checknumber(lua, 3)};
    ends = lua_toboolean(lua, 4) ? fh_within_reach(sample, ends) : ends;
    const fh_crossings crossings = fh_crossings_between(sample, ends);
    lua_newtable(lua);
    FH_SET(ends, lowest), FH_SET(ends, highest), FH_SET(crossings, energy), FH_SET(crossings, median);
    fh_set_number(lua, "count",
                  sample->merged_trips ? crossings.least
                                       : fmax(fh_round_trips(sample, ends), crossings.least));
    return 1;
}

void fh_bind_evidence(lua_State *lua)
{
    static const luaL_Reg methods[] = {{"evidence", evidence},
                                       {"distribution", distribution},
                                       {"mean_energy", mean_energy},
                                       {"climb", climb},
                                       {"trips", trips},
                                       {NULL, NULL}};
    fh_add_methods(lua, FH_RUN_TYPE, methods);
}

#include "learn/walk.h"

#include <math.h>
#include <string.h>

#include "ensemble/ladder.h"
#include "ensemble/transitions.h"
#include "local/rules.h"

enum { NO_MOVE = -1 }; /* unless the sweep chooses one */

static double push_of(const fh_protocol *protocol, const fh_walk_history *history)
{
    return history->heading > 0 ? -protocol->push : protocol->push;
}

static bool turns_around(fh_walk_history *history, fh_window turning_points, double energy,
                         fh_observations *observed)
{
    const int64_t heading = energy <= turning_points.lowest    ? 1
                            : energy >= turning_points.highest ? -1
                                                               : history->heading;
    if (heading == history->heading)
        return false;
    observed->passages += history->heading != 0;
    history->heading = heading;
    return true;
}

static void record_visit(fh_observations *observed, int bin, const fh_microstate *now,
                         const fh_scales *scales)
{
    observed->energy += now->position - scales->ground_energy;
    observed->energy_squared += fh_square(now->position - scales->ground_energy);
    observed->bin[bin].visits++;
    observed->bin[bin].order += now->order;
    observed->bin[bin].order_squared += fh_square(now->order);
}

/* Where spins can tilt, a reading is referred to the centre of its bin by equipartition. Otherwise a slope
 * that holds the walk at the bottom of a bin would confirm itself. */
static void record_reading(fh_beta_reading reading, const fh_scales *scales, double energy, double centre,
                           fh_bin_observations *observed)
{
    const double ratio = centre / (energy - scales->ground_energy);
    observed->information += reading.information * (scales->spin.modes > 0 ? fmin(fabs(ratio), 1e3) : 1);
    observed->beta += reading.information * reading.beta;
}

/* Moves the anchor on, and gives the state the spring's parabola. */
static void pull(const fh_protocol *protocol, const fh_scales *scales, double position,
                 fh_walk_history *history, fh_state *state)
{
    const double stiffness = protocol->spring.stiffness, offset = scales->term.offset;
    const double anchor = history->anchor =
        history->sweeps++ == 0 ? position
                               : history->anchor + (history->heading < 0 ? -1 : 1) * protocol->spring.speed;
    for (int k = 0; k < state->bins.count; k++) {
        const double stretch = fh_bin_centre(state->bins, k) - anchor;
        state->entropy[k] = stretch * (offset + stiffness * stretch / 2);
        state->slope[k] = offset + stiffness * stretch;
    }
}

/* A walker that the spring cannot bring to an end turns round once the force there exceeds any slope. */
static double place_for_turning(const fh_protocol *protocol, const fh_scales *scales, double anchor,
                                double position)
{
    const double reach = scales->term.offset / protocol->spring.stiffness;
    const fh_window within = {protocol->turning_points.lowest - reach,
                              protocol->turning_points.highest + reach};
    return protocol->spring.stiffness > 0 && !fh_inside(within, anchor) ? anchor : position;
}

bool fh_learning_walk(const fh_model *model, const fh_ensemble *ensemble, int64_t window,
                      const fh_protocol *protocol, const fh_sampler *sampler, fh_microstate *now,
                      fh_walk_history *history, fh_observations *observed, double *matrix, fh_status *status)
{
    const fh_scales *scales = fh_walk_scales(model);
    fh_state rung;
    const fh_state *whole = fh_weights_in(ensemble, window, &rung);
    const fh_window domain = fh_domain_of(ensemble, window);
    const fh_spin *spin = model->spin;
    memset(observed, 0, sizeof *observed);
    observed->window = window;
    if (protocol->count_transitions)
        memset(matrix, 0, fh_matrix_size(whole->bins, scales) * sizeof *matrix);
    if (protocol->restart == FH_RESTART_HOT)
        fh_set_to_hot(model, now->spin, &now->random);
    if (protocol->restart == FH_RESTART_COLD)
        fh_set_to_ground(model, now->spin);
    if (protocol->restart != FH_GO_ON)
        fh_sampler_take_over(sampler, now);

    fh_arena arena = {0};
    void *thermometer = protocol->reading_interval > 0
                            ? spin->new_thermometer(model, protocol->count_transitions, &arena)
                            : NULL;
    bool ready =
        fh_arena_check(&arena, status) && fh_sampler_enter(sampler, whole, domain, scales, now, status);

    const fh_marks marks = fh_marks_of(ensemble, scales, protocol->turning_points);
    if (protocol->new_windows)
        history->sides = (fh_sides){0};
    fh_state own = *whole;
    own.domain = domain;
    fh_state_tilt(&own, whole, push_of(protocol, history));
    bool moved = protocol->follows_readings;
    for (int64_t sweep = 0; ready && sweep < protocol->sweeps; sweep++) {
        const int start = fh_bin_of(whole->bins, now->position);
        const double before = now->position;
        now->proposal = NAN;
        now->move = NO_MOVE;
        if (protocol->spring.stiffness > 0)
            pull(protocol, scales, now->position, history, &own);
        if (protocol->follows_readings)
            fh_sampler_sweep_canonical(
                sampler, fmax(history->beta + push_of(protocol, history), 1e-9 / scales->typical_coupling),
                now);
        else
            moved |= fh_sampler_sweep(sampler, &own, now) > 0;
        if (now->move != NO_MOVE && !protocol->follows_readings)
            fh_achievements_note(&observed->achieved, scales, now->move, before, now->position);
        if (sampler->update == &fh_mixed_update)
            fh_achievements_note(&observed->blended, scales, now->local, before, now->position);
        const int bin = fh_bin_of(whole->bins, now->position),
                  proposed =
                      fh_inside(own.domain, now->proposal) ? fh_bin_of(whole->bins, now->proposal) : bin;
        observed->proposals[proposed] += proposed != start;
        observed->labelled[bin][history->heading > 0] += history->heading != 0;
        record_visit(observed, bin, now, scales);
        fh_climb_follow(&history->climb, whole->bins, now->position, NULL);
        fh_marks_follow(&marks, &history->sides, now->position, observed->window_trips);
        if (protocol->spring.stiffness > 0)
            record_reading((fh_beta_reading){own.slope[bin], 1}, scales, now->position, 0,
                           &observed->bin[bin]);
        if (protocol->ln_f > 0 && bin < own.bins.flat) {
            own.entropy[bin] += protocol->ln_f;
            for (int k = own.bins.flat; k < own.bins.count && own.entropy[k] < own.entropy[bin]; k++)
                own.entropy[k] = own.entropy[bin];
        }
        if (protocol->reading_interval > 0 && history->sweeps++ % protocol->reading_interval == 0) {
            const fh_beta_reading reading = spin->read_temperature(
                thermometer, now->spin,
                protocol->follows_readings ? history->beta : fh_beta(whole, now->position));
            record_reading(reading, scales, now->position, fh_excitation(whole->bins, scales, bin),
                           &observed->bin[bin]);
            history->beta = fh_clamp(reading.beta, 0, fh_coldest_beta(scales, now->position));
            if (protocol->count_transitions)
                spin->count_transitions(thermometer, now->spin, now->position, whole, matrix);
        }
        if (turns_around(history, protocol->turning_points,
                         place_for_turning(protocol, scales, history->anchor, now->position), observed) &&
            protocol->push > 0)
            fh_state_tilt(&own, whole, push_of(protocol, history));
        if (protocol->only_heats && history->heading < 0) {
            fh_set_to_ground(model, now->spin);
            fh_sampler_take_over(sampler, now);
            ready = fh_sampler_enter(sampler, whole, domain, scales, now, status);
            history->beta = fh_coldest_of_all(scales);
            history->heading = 1;
        }
    }
    fh_arena_free(&arena);
    /* A configuration far from equilibrium can fail every test, while its readings pile up into a wall in
     * beta(E). A pushed walk need not be exact, so it is moved on without a test. */
    if (ready && !moved && protocol->push > 0) {
        fh_sampler_sweep_canonical(sampler, fh_beta(&own, now->position), now);
        ready = fh_sampler_enter(sampler, whole, domain, scales, now, status);
    }
    return ready;
}

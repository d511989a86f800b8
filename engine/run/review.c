#include "run/review.h"

#include <stdio.h>

#include "analysis/phases.h"

bool fh_run_sample(const fh_run *run, fh_reblocking reblocking, fh_sample *sample, fh_status *status)
{
    const fh_findings *found = &run->found;
    if (reblocking.dropped > 0 && run->parts.count > 0)
        return FH_FAIL(status, FH_BAD_INPUT, "a merged run has no first blocks: drop them when you merge");
    if (reblocking.dropped > 0 && reblocking.dropped >= run->blocks.filled)
        return FH_FAIL(status, FH_BAD_INPUT, "drop must leave some of the %d blocks that each walker has",
                       (int)run->blocks.filled);
    const fh_blocks kept = fh_blocks_after(&run->blocks, reblocking.dropped);
    fh_sample_init(sample, &run->scales, &found->ensemble, &kept);
    sample->blocks_wanted = reblocking.blocks;
    sample->merged_trips = run->parts.count > 0 ? run->parts.trips : NULL;
    sample->binned = run->binned.plan.shortest_block > 0 && reblocking.dropped == 0 ? &run->binned : NULL;
    sample->survey = found->survey.complete ? &found->survey : NULL;
    return true;
}

bool fh_run_summarise(const fh_run *run, fh_reblocking reblocking, fh_sample *sample, fh_summary *summary,
                      fh_warnings *general, fh_status *status)
{
    const fh_findings *found = &run->found;
    if (!fh_run_sample(run, reblocking, sample, status))
        return false;
    sample->pieces = fh_kind_of(&run->spec.model)->pieces
                         ? fh_kind_of(&run->spec.model)->pieces(run->spec.model.couplings)
                         : 1;
    if (!fh_summarise(sample, summary, status))
        return false;
    *general = (fh_warnings){0};
    if (run->spec.from_ground && reblocking.dropped == 0)
        fh_warn(general, "from_ground", 0,
                "the walkers started in the ground state, out of equilibrium: leave out --from-ground for "
                "averages, or --drop the first blocks");
    if (run->flat_cells)
        fh_warn(general, "old_structure_factor", 0,
                "g(k) and the correlation length are wrong, since an earlier release put both sites of a "
                "cell at one height: start anew with --force");
    /* An error from n blocks has Student's tails: with 12, seven errors are passed once in 40000 times. */
    const int fewest_blocks = 12, blocks = (int)fh_sample_blocks(sample);
    if ((reblocking.blocks > 0 || reblocking.dropped > 0) && blocks < fewest_blocks)
        fh_warn(general, "few_blocks", 0,
                "too few blocks: the errors come from %d, and may be far too small; keep %d or more", blocks,
                fewest_blocks);
    char where[48] = "";
    if (found->stuck_at != 0)
        snprintf(where, sizeof where, ", at E/N = %.4g", found->stuck_at / run->scales.sites);
    if (!found->converged && fh_is_canonical(sample->state))
        fh_warn(general, "not_converged", 0,
                "the walkers had not equilibrated after %.0f sweeps: leave out --temperature, or start anew "
                "with more --learning-sweeps",
                found->sweeps);
    else if (!found->converged)
        fh_warn(general, "not_converged", 0,
                "learning did not converge and was stopped after %.0f sweeps%s: start anew with more "
                "--learning-sweeps, or a narrower --window",
                found->sweeps, where);
    else if (found->survey.sweeps > 0 && !found->survey.complete && !fh_sees_all(sample->state, &run->scales))
        fh_warn(general, "incomplete_survey", 0,
                "the survey for other phases did not cross all energies in %.0f sweeps: start anew with more "
                "--learning-sweeps, or --window full",
                found->survey.sweeps);
    else if (!found->survey.complete)
        fh_check_without_survey(sample, found->round_trip / fmax(1, summary->estimate[FH_TAU_EFF].value),
                                general);
    for (int n = 0; n < general->count; n++)
        fh_warn(&summary->warnings, general->code[n], 0, "%s", general->text[n]);
    fh_check_round_trips(sample, summary->ends, general);
    return true;
}

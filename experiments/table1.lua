-- Table I: dynamic exponents of the tunneling time, on the full window.
local fh = require "flathist"
local study = require "flathist.studies.tunneling"

study.list_times(fh.paper.table1)
local sheet = fh.sheet(
    "table1",
    "Table I: the exponent z of the tunneling time, against L and against E_{d} − E_{o}",
    "model | update | z | χ²/dof | paper | verdict | z by E_{d} − E_{o} | paper | muBo | muClus | ends | z by deviation"
        .. " | our muBo | our muClus"
)
local faster, smaller, differing, agreeing, weak = {}, {}, {}, 0, {}
for _, model in ipairs(fh.paper.table1) do
    local times, ends, runs = study.times(model)
    local name, z = study.name(model), {}
    for _, update in ipairs { "single", "cluster" } do
        local exponent, fit, by_distance, distance_fit = study.exponents(model, times[ends], update)
        local label, word = fh.update_name[update], fh.verdict.fitted(exponent, model[update], fit)
        local by_gap, quoted = (model.by_gap or {})[update], update == "cluster" and model or {}
        local row =
            sheet:row(name, label, exponent, fh.fit.quality(fit), model[update], word, by_distance, by_gap)
        row[9], row[10], row[11] = quoted.multibond, quoted.multimicrocanonical, ends
        row[12], z[update] = study.exponents(model, times.deviation, update), exponent
        if by_gap then
            local text = "By distance, %s has z = %s for %s"
            sheet:claim(fh.verdict.fitted(by_distance, by_gap, distance_fit), text, label, by_distance, name)
        end
        agreeing = agreeing + (word == "agrees" and 1 or 0)
        differing[#differing + 1] = word ~= "agrees"
                and ("%s against %s (%s, %s: %s)"):format(exponent, model[update], name, label, word)
            or nil
        weak[#weak + 1] = model.sigma == 0.6
                and { z = exponent, across = row[12], theirs = model[update], word = word }
            or nil
    end
    for _, each in ipairs(times[ends]) do
        faster[#faster + 1] = each.single and fh.verdict.less(each.cluster, each.single)
    end
    local multibond, demon, rivals = study.rivals(model)
    sheet.rows[#sheet.rows][13], sheet.rows[#sheet.rows][14] = multibond, demon
    table.insert(smaller, fh.verdict.less(z.cluster, z.single))
    sheet.runs = fh.join(sheet.runs, runs, rivals)
end
sheet:claim(fh.verdict.all(faster), "CU is faster at every size")
sheet:claim(fh.verdict.all(smaller), "CU has the smaller exponent in every model")
sheet:note [[Each fit has one kind of end point: the peaks, as in the paper, or ⟨E⟩ ± one standard deviation for
    a model that has two peaks at too few sizes. The column z by deviation has the second kind for every model.]]
sheet:note [[The paper does not give its sizes. Each time is a mean over the weights of eight seeds, or of four above
    1000 spins. Its ends come from a separate run on the auto window, and their errors are included. At σ = 0.6 we
    left out L = 16384, where one of the four seeds did not finish learning the full window. Its longest chains give
    SSU only a few round trips, and so the large errors that can leave the last two claims undecided.]]
sheet:note [[muBo and muClus are the multibond method of Janke and Kappler (1995) and the demon method of Rummukainen
    (1993): first as the paper quotes them, and then ours, with the weights of one seed.]]
sheet:write()

fh.conclude {
    "%d of the %d exponents agree with the paper's.",
    agreeing,
    #sheet.rows,
    quotes = { exponents = #sheet.rows, exponents_agreeing = agreeing },
    differences = {
        {
            subject = "the ends of a tunnel at σ = 0.6",
            ending = "mended",
            shown = weak[1].word == "agrees" and weak[2].word == "agrees",
            [[Short chains have one peak only, and a time across ⟨E⟩ ± one deviation is another quantity. Its exponents
            are %s for SSU and %s for CU. Between the peaks, on the chains that have two, they are %s and %s. The
            paper has %s and %s, which are %.1f and %.1f errors away.]],
            weak[1].across,
            weak[2].across,
            weak[1].z,
            weak[2].z,
            weak[1].theirs,
            weak[2].theirs,
            math.abs((fh.verdict.value(weak[1].z, weak[1].theirs))),
            math.abs((fh.verdict.value(weak[2].z, weak[2].theirs))),
        },
        #differing > 0
            and {
                subject = "some exponents",
                [[We find %s. The errors include the weights and the ends, so neither is the cause. Such exponents drift
            with the size, and the paper does not give its sizes; that they differ from ours is a guess.]],
                table.concat(differing, "; "),
            },
    },
}
fh.experiment "fig2"

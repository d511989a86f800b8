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
local faster, smaller, differing, agreeing = {}, {}, {}, 0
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
        if word == "agrees" then
            agreeing = agreeing + 1
        else
            table.insert(differing, ("%s against %s (%s, %s)"):format(exponent, model[update], name, label))
        end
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
    1000 spins. Its ends come from a separate run on the auto window, and their errors are included.]]
sheet:note [[muBo and muClus are the multibond method of Janke and Kappler (1995) and the demon method of Rummukainen
    (1993): first as the paper quotes them, and then ours, with the weights of one seed.]]
sheet:write()

fh.conclude {
    "%d of the %d exponents agree with the paper's.",
    agreeing,
    #sheet.rows,
    quotes = { exponents = #sheet.rows, exponents_agreeing = agreeing },
    differences = { { subject = "TODO", "%s", table.concat(differing, "; ") } },
}
fh.experiment "fig2"

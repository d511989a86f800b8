-- Fig. 16: what a poor estimate of beta(E) costs, and whether the paper's times are possible.
local fh = require "flathist"
local lone = require "flathist.studies.lone_walks"
local study = require "flathist.studies.strong_chain"
local paper = fh.paper.fig16

local rows, runs = study.poor_beta()
local transition, claims, slower = study.transition(), {}, {}
local figure = {
    name = "fig16",
    title = "q = 6, σ = 0.5, L = 512",
    x = { label = "E/L" },
    y = { label = "acceptance rate of CU", from = 0, to = 1.03 },
    legend = "below",
    caption = [[The share of cluster moves that is accepted, when the bonds use the best β(E), and one that is 10% too
        low or too high. Each curve is a mean over the weights of eight seeds. The dotted lines mark the two peaks of
        P(E).]],
}
for i, factor in ipairs(study.FACTORS) do
    local name, row = ("%g β(E)"):format(factor), rows[i]
    table.insert(
        claims,
        fh.claim.rough(name .. ": acceptance between the peaks", paper.acceptance[factor], row.acceptance)
    )
    table.insert(
        claims,
        fh.claim.time(name .. ": tunneling time", paper.tunneling_time[factor], row.tunneling)
    )
    if i > 1 then -- the ratio follows from the times, and is not counted again
        local theirs = tonumber(("%.2g"):format(paper.tunneling_time[factor] / paper.tunneling_time[1]))
        slower[i - 1] = { name .. ": slower by", theirs, row.tunneling / rows[1].tunneling }
        table.insert(claims, slower[i - 1])
    end
    figure[i] = { points = row.curve, label = name, style = "band", colour = ({ 1, 3, 4 })[i] }
end
table.insert(figure, { x = transition.energy_ordered })
table.insert(figure, { x = transition.energy_disordered })
local least = study.least_times()
local bound = fh.math(
    [[A reversible chain needs at least 2/⟨(f(E′) − f(E))^{2}⟩ sweeps for a round trip, where E′ is the energy one
    sweep later, and f rises from 0 at one peak to 1 at the other (Dirichlet's principle). With a linear f and the
    best β(E), tunneling takes at least %s sweeps on the full window, and %s on one that ends at the peaks.]],
    least.full,
    least.at_peaks
)
fh.claims(
    "fig16",
    ("Fig. 16: a poor β(E), for %s, on the full window"):format(study.NAME),
    claims,
    { runs = runs, notes = { bound } }
)

local stages = fh.sheet(
    "fig16-stages",
    "While Wang-Landau still raises S: the tunneling time, and a round trip of the full window, in sweeps",
    "ln f | CU tunnels | round trip | SSU, a visit each sweep | round trip | SSU, a visit each attempt | round trip"
)
local fastest = {}
for _, stage in ipairs(study.stages()) do
    local row = stages:row(tonumber(("%.2g"):format(stage.ln_f)))
    for k, kind in ipairs(lone.KINDS) do
        local time = stage.tunneling[kind]
        row[2 * k], row[2 * k + 1] = time, stage.across[kind]
        fastest[kind] = time and time.value < (fastest[kind] or { value = math.huge }).value and time
            or fastest[kind]
    end
end
stages:note "Each stage starts from the best weights. A cell is empty where no walk made the trip."
stages:write()

fh.conclude {
    "A β(E) that is 10%% too low or too high slows tunneling by %s and %s; the paper has %s and %s.",
    slower[1][3],
    slower[2][3],
    slower[1][2],
    slower[2][2],
    quotes = { paper_tunneling = paper.tunneling_time[1], least_tunneling = least.full },
    differences = {
        {
            subject = "the tunneling times",
            ending = "refuted",
            shown = fh.verdict.less(paper.tunneling_time[1], least.at_peaks) == "holds",
            [[With the best β(E) we find %s sweeps, and the paper %d. With fixed flat weights this update cannot
            tunnel in fewer than %s on the full window, or %s on a window that ends at the peaks. While Wang-Landau
            still pushes the walk, the least time in any stage is %s for CU, and %s for single spins that raise S at
            each attempt.]],
            rows[1].tunneling,
            paper.tunneling_time[1],
            least.full,
            least.at_peaks,
            fastest.cluster,
            fastest.attempts,
        },
    },
}
fh.plot(figure)

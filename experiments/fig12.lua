-- Fig. 12: the peak of the Binder cumulant against the size, and the sizes at which the chain turns first-order.
local fh = require "flathist"
local study = require "flathist.studies.three_states"

local panels, claims = {}, {}
local function claim(text, theirs, ours)
    table.insert(claims, fh.claim.rough(text, theirs, ours))
end

for _, sigma in ipairs { 0.5, 0.2 } do
    local runs, paper = study.cluster(sigma), fh.paper.three_states[sigma]
    local peaks = study.by_size(runs, "binder_max", 512)
    local crossover = study.turning_size(peaks, -1)
    claim(fh.math("σ = %g: L_{co}, where U_{L}^{max} is least", sigma), paper.crossover, crossover)
    for _, field in ipairs { "tc_cv", "tc_chi" } do
        local name = ("σ = %g: L at which T_{c}(%s)"):format(sigma, field == "tc_cv" and "C_{v}" or "χ")
        if paper.turning[field] then
            local turning = study.turning_size(study.by_size(runs, field, 512), 1)
            local side = paper.turning[field] > paper.crossover and "above" or "below"
            claim(fh.math(name .. " turns"), paper.turning[field], turning)
            table.insert(
                claims,
                fh.claim[side](fh.math "that over L_{co}", 1, turning and crossover and turning / crossover)
            )
        end
        if paper.departure then
            local departure = study.departure_size(study.by_size(runs, field, 256))
            claim(fh.math(name .. " leaves its line"), paper.departure[field], departure)
        end
    end
    local panel = {
        title = "q = 3, σ = " .. sigma,
        x = { label = "L", log = 2 },
        y = { label = fh.math "U_{L}^{max}" },
        { points = peaks, label = "CU", style = "joined" },
        { x = paper.crossover, label = fh.math "L_{co}, paper" },
    }
    if paper.binder_limit then
        local limit = study.extrapolation(runs, "binder_max", 16384, 65536)
        claim(
            fh.math "σ = 0.5: U_{∞} − 1, by a/L from L = 16384",
            paper.binder_limit - 1,
            limit and limit - 1
        )
        table.insert(panel, { y = paper.binder_limit, label = "limit, paper" })
    end
    table.insert(panels, panel)
end

fh.claims("fig12", "Fig. 12: the crossover of the three-state chain", claims, {
    notes = {
        "A turning size is the vertex of a parabola in ln L through three sizes. It needs a size beyond it.",
        "A curve leaves its line where its slope against 1/L has halved. The paper judges that by eye.",
    },
})

local paper, runs = fh.paper.three_states, study.cluster(0.5)
local turning = study.turning_size(study.by_size(runs, "tc_chi", 512), 1)
local by_table4 =
    study.turning_size(fh.within(fh.paper.points(fh.paper.table4.cluster.tc_chi), 512, math.huge), 1)
local susceptible = study.by_size(study.cluster(0.2), "tc_chi", 256)
fh.conclude {
    "At σ = 0.5 the peak of U_{L} is least at L = %s; the paper has about %d.",
    claims[1][3] or "a size that these runs do not reach",
    claims[1][2],
    differences = {
        {
            subject = "the size at which T_{c}(χ) turns",
            ending = "refuted",
            shown = fh.verdict.word(turning, by_table4) == "agrees",
            so = "So the data agree, and the paper names the nearer of its two highest sizes only roughly.",
            [[At σ = 0.5 we find L = %s, where the paper says about %d. The same parabola through its own Table IV
                gives %s.]],
            turning,
            paper[0.5].turning.tc_chi,
            by_table4,
        },
        {
            subject = "the size at which T_{c}(χ) leaves its line",
            [[At σ = 0.2 its slope has halved at L = %s, where the paper sees it leave the line near %d. The answer
            depends on the rule: the slope has fallen by a quarter at %s. The paper gives neither a rule nor these
            data.]],
            study.departure_size(susceptible),
            paper[0.2].departure.tc_chi,
            study.departure_size(susceptible, 0.75),
        },
    },
}
fh.plot {
    name = "fig12",
    panels = panels,
    caption = fh.math [[The peak of U_{L} = ⟨E^{4}⟩/⟨E^{2}⟩^{2} against the size. It would fall to 1 at a continuous
        transition. Its minimum marks the size L_{co} from which the chain behaves as first order.]],
}

-- Fig. 13: the free energy against the energy, where both peaks have the same height.
local fh = require "flathist"
local estimate = require "flathist.estimate"
local runs, paper = require("flathist.studies.three_states").cluster(0.5), fh.paper.three_states

local figure = {
    name = "fig13",
    title = "q = 3, σ = 0.5",
    x = { label = "E/L" },
    y = {
        label = "F(T, E) = −ln N(T, E)",
        from = -0.3,
        to = 1.15 * runs[#runs].interface_free_energy.value,
    },
    legend = "top left",
    caption = [[The free energy against the energy, at the temperature where both of its minima are equally deep. The
        height of the barrier between them is twice the interface free energy. The errors are about as wide as the
        lines.]],
}
for i = 1, 4 do
    local run = runs[#runs - 4 + i]
    local curve = fh.map(run:profile("ln_p", run.tc_equal_height), function(point)
        return { point[1], -point[2] }
    end)
    figure[i] = { points = curve, label = "L = " .. run.size, style = "band", shade = (i - 1) / 3 }
end
local claims, complete = {}, fh.by_profile { quick = false, paper = true }
for i, run in ipairs { runs[#runs - 3], runs[#runs] } do
    local text = ("pure states over mixed ones, at L = %d"):format(run.size)
    claims[i] = fh.claim.rough(
        text,
        paper.suppression[i],
        complete and estimate.exp(run.interface_free_energy) or nil
    )
end
fh.claims("fig13", "Fig. 13: how rare the mixed states are", claims, {
    notes = {
        "The paper does not name its four sizes. We take them to be its largest, which need the paper profile.",
    },
})

local largest, law = runs[#runs], paper[0.5]
local by_amplitude, by_length =
    law.amplitude * largest.size ^ law.alpha.value, (largest.size / law.length) ^ law.alpha.value
fh.conclude {
    "Mixed states are rarer than pure ones by exp(−%s) at L = %d.",
    largest.interface_free_energy,
    largest.size,
    differences = {
        {
            subject = "the rarity of mixed states",
            ending = "refuted",
            shown = math.max(by_amplitude, by_length) < math.log(paper.suppression[2] / 1.5),
            so = [[So the caption's figures are at best orders of magnitude. Its peak heights in Table IV agree with
                ours at these sizes.]],
            [[The caption gives factors from %d to 10^{6}, and we find %s to %s. The larger needs 2F^{s} = %.1f, but
            the paper's own fit of Fig. 14 gives %.1f or %.1f at its largest size, by its amplitude or by its ξ_{d}.
            We find %s.]],
            paper.suppression[1],
            claims[1][3],
            claims[2][3],
            math.log(paper.suppression[2]),
            by_amplitude,
            by_length,
            largest.interface_free_energy,
        },
    },
}
fh.plot(figure)

-- Fig. 14: the interface free energy of the three-state chain as a power of the size.
local fh = require "flathist"
local study = require "flathist.studies.three_states"
local paper = fh.paper.three_states

local x = { label = "L", log = 2 }
local barriers = { x = x, y = { label = fh.math "2F^{s}", log = true }, legend = "top left" }
local misfits = { x = x, y = { label = fh.math "2F^{s} over the power law" }, { y = 1 } }
local sheet = fh.sheet("fig14", "Fig. 14: 2F^{s} = (L/ξ_{d})^{α}", "claim | paper | measured | verdict")
local length, alpha, fits, steps = {}, {}, {}, {}
for i, sigma in ipairs { 0.5, 0.2 } do
    local theirs, colour = paper[sigma], ({ 1, 3 })[i]
    local function claim(rule, text, ...)
        return sheet:row(table.unpack(rule(fh.math("σ = %g: %s", sigma, text), ...)))
    end
    local points =
        study.by_size(study.cluster(sigma), "interface_free_energy", table.unpack(theirs.fit_range))
    local first, last = points[1][1], points[#points][1]
    local amplitude, fit = fh.fit.result(points, fh.fit.power_law, function(fitted)
        return fitted.amplitude
    end)
    length[sigma], alpha[sigma], fits[sigma] = study.correlation_length(points), fh.fit.exponent(points), fit
    local word = fh.verdict.fitted(alpha[sigma], theirs.alpha, fit)
    claim(table.pack, ("α, L = %d..%d"):format(first, last), theirs.alpha, alpha[sigma], word)
    claim(fh.claim.below, "α", 1, alpha[sigma])
    claim(fh.claim.rough, "ξ_{d}, about", theirs.length, length[sigma])
    if theirs.amplitude then
        claim(fh.claim.rough, "2F^{s}/L^{α}", theirs.amplitude, amplitude)
        claim(
            table.pack,
            "one power fits",
            "very well",
            "χ²/dof = " .. fh.fit.quality(fit),
            fh.verdict.fits(fit)
        )
    end
    steps[sigma] = table.concat(
        fh.map(study.local_exponents(points), function(point)
            return tostring(point[2])
        end),
        ", "
    )
    local text = "At σ = %g the fit has χ²/dof = %s. From each size to the next the exponent is %s."
    sheet:note(text, sigma, fh.fit.quality(fit), steps[sigma])

    table.insert(
        barriers,
        { points = points, label = ("σ = %g, α = %s"):format(sigma, alpha[sigma]), colour = colour }
    )
    table.insert(barriers, { curve = fit.at, from = 0.8 * first, to = 1.25 * last, colour = colour })
    local ratios = fh.map(points, function(point)
        return { point[1], point[2] / fit.at(point[1]) }
    end)
    table.insert(misfits, { points = ratios, label = "σ = " .. sigma, style = "joined", colour = colour })
end
sheet:row(
    table.unpack(fh.claim.below(fh.math "ξ_{d} at σ = 0.2, over that at 0.5", 1, length[0.2] / length[0.5]))
)
local second = fh.fit.exponent(study.by_size(study.second_seed("cluster", 0.2), "interface_free_energy"))
sheet:note("At σ = 0.2 a second seed gives α = %s. Sizes with no resolved dip are left out.", second)
sheet:write()

fh.conclude {
    "The interface exponent α is %s at σ = 0.5 and %s at σ = 0.2; the paper has %s and %s.",
    alpha[0.5],
    alpha[0.2],
    paper[0.5].alpha,
    paper[0.2].alpha,
    differences = {
        {
            subject = "one power law at σ = 0.5",
            ending = "refuted",
            shown = fh.verdict.fits(fits[0.5]) == "fails",
            so = "So α is an effective exponent, though one close to the paper's.",
            "The law has χ²/dof = %s at our precision, since the exponent drifts: from each size to the next it is %s.",
            fh.fit.quality(fits[0.5]),
            steps[0.5],
        },
        {
            subject = "the exponent at σ = 0.2",
            so = [[Chance is ruled out. The paper's value is that of our smallest two sizes, but it does not list these
                data, so we cannot tell whether they differ or only their weights in the fit.]],
            [[We find α = %s, and %s with a second seed, against %s. No one power fits: χ²/dof is %s, and from each
            size to the next the exponent is %s.]],
            alpha[0.2],
            second,
            paper[0.2].alpha,
            fh.fit.quality(fits[0.2]),
            steps[0.2],
        },
    },
}
fh.plot {
    name = "fig14",
    panels = { barriers, misfits },
    caption = [[(a) The interface free energy of two chains with q = 3, and its power law over the paper's range of
        sizes. (b) The same over that law. The misfit is far beyond the errors, though (a) hardly shows it.]],
}

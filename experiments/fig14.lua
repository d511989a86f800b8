-- Fig. 14: the interface free energy of the three-state chain as a power of the size.
local fh = require "flathist"
local study = require "flathist.studies.three_states"

local figure = {
    name = "fig14",
    title = "q = 3",
    x = { label = "L", log = 2, from = 200, to = 90000 },
    y = { label = fh.math "2F^{s}", log = true },
    legend = "top left",
}
local claims, notes = {}, {}
for colour, sigma in ipairs { 0.5, 0.2 } do
    local paper = fh.paper.three_states[sigma]
    local points = study.by_size(study.cluster(sigma), "interface_free_energy", table.unpack(paper.fit_range))
    local fit, first, last = fh.fit.power_law(points), points[1][1], points[#points][1]
    -- xi_d is where the fit passes 1. In units of that size, the fit's amplitude carries the whole error.
    local unit = fit.amplitude.value ^ (-1 / fit.exponent.value)
    local rescaled = fh.fit.power_law(fh.map(points, function(point)
        return { point[1] / unit, point[2] }
    end))
    local length = unit * rescaled.amplitude ^ (-1 / fit.exponent.value)
    table.insert(claims, {
        ("σ = %g: α, L = %d..%d"):format(sigma, first, last),
        paper.alpha,
        fit.exponent,
        select(2, fh.verdict.value(fit.exponent, paper.alpha)),
    })
    table.insert(claims, {
        fh.math("σ = %g: ξ_{d}, about", sigma),
        paper.length,
        length,
        select(2, fh.verdict.factor(length, paper.length)),
    })
    local local_exponents = {}
    for i = 2, #points do
        local_exponents[i - 1] = tostring(fh.fit.power_law({ points[i - 1], points[i] }).exponent)
    end
    table.insert(
        notes,
        (
            "At σ = %g the fit has χ² = %.1f for %d degrees of freedom. "
            .. "From each size to the next the exponent is %s."
        ):format(sigma, fit.chi_squared, fit.dof, table.concat(local_exponents, ", "))
    )
    table.insert(figure, {
        points = points,
        label = ("σ = %g, α = %s; paper %s"):format(sigma, fit.exponent, paper.alpha),
        colour = colour,
    })
    table.insert(figure, { curve = fit.at, from = 0.8 * first, to = 1.25 * last, colour = colour })
end

table.insert(
    notes,
    "Sizes with no resolved dip are left out. "
        .. "Where the exponent drifts with L, a fit depends on the weights of its points."
)
fh.claims("fig14", fh.math "Fig. 14: 2F^{s} = (L/ξ_{d})^{α}", claims, { notes = notes })
fh.plot(figure)

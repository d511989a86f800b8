-- The weak first-order transition of Lebwohl and Lasher's nematic on the cubic lattice, by CU and by SSU.
local fh = require "flathist"
local published = fh.paper.continuous.nematic

local model = { spin = "nematic", lattice = "cubic", ensemble = "optimal", round_trips = 100 }
local sizes = fh.by_profile { quick = { 8, 10, 12, 16 }, paper = { 8, 12, 16, 20, 24 } }
local clusters = fh.simulate { model, size = sizes, sweeps = 5e5 }
local singles = fh.simulate { model, size = { 8, 12, 16 }, update = "single", sweeps = 5e5 }

local sheet = fh.sheet(
    "nematic",
    "Beyond the paper: the nematic transition on the cubic lattice",
    "update | L | T_{c}(C_{v}) | C_{v}^{max} | latent heat | τ_{eff} | ms/sample | published | verdict"
)
local function cost(run)
    return run.tau_eff and 2e-6 * run.sites * run.ns_per_spin * run.tau_eff
end
for _, run in ipairs(fh.join(singles, clusters)) do
    sheet:row(
        fh.update_name[run.update],
        run.size,
        run.tc_cv,
        run.cv_max,
        run.latent_heat,
        run.tau_eff,
        cost(run)
    )
end

-- The shift goes as 1/N only well above the correlation length, so the change from dropping a size counts as an error.
local peaks = fh.points(clusters, "sites", "tc_cv")
local fit, fewer =
    fh.fit.series({ table.unpack(peaks, #peaks - 2) }, { 0, -1 }),
    fh.fit.series({ table.unpack(peaks, #peaks - 1) }, { 0, -1 })
local limit = fit[1] + fh.estimate(0, math.abs(fewer[1].value - fit[1].value))
sheet:row("CU", "∞", limit, false, false, false, false, published, fh.verdict.word(limit, published))
sheet:note("The fit T_{c} + a/N to the last three sizes has χ² = %.1f for %d.", fit.chi_squared, fit.dof)
sheet:note "The published value is that of Fabbri and Zannoni."
sheet:note [[Both updates use the same weights, in the optimal ensemble. A latent heat needs a resolved dip in P(E),
    and the transition is so weak that up to L = 24 the second phase shows only as a shoulder.]]
local gain = cost(singles[#singles]) / cost(clusters:find { size = singles[#singles].size })
sheet:write(singles, clusters)
fh.conclude {
    "The nematic orders at T = %s. At L = 16 an independent sample is %s times cheaper by CU than by SSU.",
    limit,
    gain,
}

local distributions = { x = { label = "E/N" }, y = { label = "ln P", from = -3, to = 0.3 }, legend = "below" }
for i = 1, 3 do
    local run = clusters[#clusters - 3 + i]
    distributions[i] = {
        points = run:profile("ln_p", run.tc_equal_height or run.tc_cv),
        label = "L = " .. run.size,
        style = "band",
    }
end
fh.plot {
    name = "nematic",
    panels = {
        distributions,
        {
            x = { label = "L", log = 2, from = 7, to = 28 },
            y = { label = fh.math "τ_{eff}", log = true },
            legend = "top left",
            { points = fh.points(singles, "size", "tau_eff"), label = "SSU" },
            { points = fh.points(clusters, "size", "tau_eff"), label = "CU" },
        },
    },
}

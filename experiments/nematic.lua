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

local peaks = fh.points(clusters, "sites", "tc_cv")
local limit, fit = fh.fit.result({ table.unpack(peaks, #peaks - 2) }, { 0, -1 })
sheet:row("CU", "∞", limit, false, false, false, false, published, fh.verdict.fitted(limit, published, fit))
sheet:note("The fit T_{c} + a/N to the last three sizes has χ²/dof = %s.", fh.fit.quality(fit))
sheet:note "The published value is that of Fabbri and Zannoni (1986)."
sheet:note [[Both updates use the same weights, in the optimal ensemble. A latent heat needs a resolved dip in P(E),
    and the transition is so weak that up to L = 24 the second phase shows only as a shoulder.]]
local gain = cost(singles[#singles]) / cost(clusters:find { size = singles[#singles].size })
sheet:write(singles, clusters)
fh.conclude {
    "The nematic orders at T = %s. At L = 16 an independent sample is %s times cheaper by CU than by SSU.",
    limit,
    gain,
}

local distributions =
    { x = { label = "E/N" }, y = { label = "ln P", from = -3, to = 0.3 }, legend = "bottom center" }
for i = 1, 3 do
    local run = clusters[#clusters - 3 + i]
    distributions[i] = {
        points = run:profile("ln_p", run.tc_equal_height or run.tc_cv),
        label = "L = " .. run.size,
        style = "band",
        shade = (i - 1) / 2,
    }
end
fh.plot {
    name = "nematic",
    caption = fh.math [[The cubic nematic. (a) The distribution of the energy at T_{c}(C_{v}), where the second phase is
        only a shoulder. (b) The autocorrelation times of both updates, in the optimal ensemble.]],
    panels = {
        distributions,
        {
            x = { label = "L", log = 2 },
            y = { label = fh.math "τ_{eff} (sweeps)", log = true },
            legend = "top left",
            {
                points = fh.points(singles, "size", "tau_eff"),
                label = "SSU",
                style = "joined",
                colour = fh.update_colour.single,
            },
            {
                points = fh.points(clusters, "size", "tau_eff"),
                label = "CU",
                style = "joined",
                colour = fh.update_colour.cluster,
            },
        },
    },
}

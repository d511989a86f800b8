-- The XY chain with couplings 1/r^(1 + sigma), which orders only for sigma < 1: its T_c against sigma.
local fh = require "flathist"
local study = require "flathist.studies.critical"

local sizes = fh.by_profile { quick = { 64, 256, 1024, 4096 }, paper = { 64, 256, 1024, 4096, 16384 } }
local sheet = fh.sheet(
    "vector_chain",
    "Beyond the paper: the long-range XY chain",
    "σ | T_{c} | the largest two cross at | T_{c} over that of mean-field theory | 1/ν | γ/ν | expected γ/ν"
)
local points, shares = {}, {}
for i, sigma in ipairs { 0.2, 0.4, 0.6, 0.8 } do
    local model = { spin = "vector", components = 2, sigma = sigma }
    local runs = study.runs(model, sizes, fh.by_profile { quick = 1e5, paper = 2e5 })
    local result, largest = fh.scaling { table.unpack(runs, 2) }, runs[#runs]
    local mean_field = -largest.ground_energy -- half of a site's total coupling
    points[i], shares[i] = { sigma, result.tc }, { sigma, result.tc / mean_field }
    local cross = fh.crossing(runs[#runs - 1], largest).temperature
    sheet:row(
        sigma,
        result.tc,
        cross,
        shares[i][2],
        1 / result.nu,
        result.gamma_over_nu,
        math.max(0.5, sigma)
    )
    study.note_warnings(sheet, "σ = " .. sigma, result)
end
sheet:note("The fits take L = %d to %d.", sizes[2], sizes[#sizes])
sheet:note [[Up to σ = 0.5 the transition is of the mean-field kind, where both exponents of a periodic chain are 1/2.
    Above it γ/ν = σ. The corrections fall very slowly near σ = 0.5 and 1, and may exceed what the errors allow for.]]
sheet:write()
fh.conclude {
    "The XY chain has T_{c} = %s at σ = 0.2, falling to %s at σ = 0.8.",
    points[1][2],
    points[#points][2],
}

local x = { label = "σ", from = 0, to = 1 }
fh.plot {
    name = "vector_chain",
    panels = {
        { x = x, y = { label = fh.math "T_{c}", from = 0 }, { points = points } },
        {
            x = x,
            y = { label = fh.math "T_{c} over that of mean-field theory", from = 0, to = 1.05 },
            { points = shares },
        },
    },
}

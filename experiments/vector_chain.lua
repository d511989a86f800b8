-- The XY chain with couplings 1/r^(1 + sigma), which orders only for sigma < 1: its T_c against sigma.
local fh = require "flathist"
local record = require "flathist.runs.record"
local study = require "flathist.studies.critical"

local sizes = fh.by_profile { quick = { 64, 256, 1024, 4096 }, paper = { 64, 256, 1024, 4096, 16384 } }
local stored = record.of("vector_chain", function()
    local rows, all = {}, {}
    for i, sigma in ipairs { 0.2, 0.4, 0.6, 0.8 } do
        local model = { spin = "vector", components = 2, sigma = sigma }
        local runs = study.runs(model, sizes, fh.by_profile { quick = 1e5, paper = 2e5 })
        local fit, largest = fh.scaling { table.unpack(runs, 2) }, runs[#runs]
        rows[i] = {
            sigma = sigma,
            tc = fit.tc,
            nu = fit.nu,
            gamma_over_nu = fit.gamma_over_nu,
            warnings = fit.warnings,
            crossing = fh.crossing(runs[#runs - 1], largest).temperature,
            mean_field = -largest.ground_energy, -- half of a site's total coupling
        }
        all = fh.join(all, runs)
    end
    return rows, all
end)

local sheet = fh.sheet(
    "vector_chain",
    "Beyond the paper: the long-range XY chain",
    "σ | T_{c} | the largest two cross at | T_{c} over that of mean-field theory | 1/ν | γ/ν | expected γ/ν | verdict"
)
local points, shares, gammas, nus = {}, {}, {}, {}
for i, row in ipairs(stored.rows) do
    points[i], shares[i] = { row.sigma, row.tc }, { row.sigma, row.tc / row.mean_field }
    gammas[i], nus[i] = { row.sigma, row.gamma_over_nu }, { row.sigma, 1 / row.nu }
    local expected = math.max(0.5, row.sigma)
    local word = fh.verdict.word(row.gamma_over_nu, expected)
    sheet:row(row.sigma, row.tc, row.crossing, shares[i][2], 1 / row.nu, row.gamma_over_nu, expected, word)
    study.note_warnings(sheet, "σ = " .. row.sigma, row)
end
local text =
    "The fits take L = %d to %d. Those runs are canonical, so they test the clusters, and not the flat histogram."
sheet:note(text, sizes[2], sizes[#sizes])
sheet:note [[Up to σ = 0.5 the transition is of the mean-field kind, where both exponents of a periodic chain are 1/2.
    Above it γ/ν = σ (Fisher, Ma and Nickel, 1972). Near σ = 0.5 and 1 the corrections fall very slowly, and our errors
    do not allow for that. We guess that this is why γ/ν lies high at σ = 0.4 and 0.6.]]
sheet:write()
fh.conclude {
    "The XY chain has T_{c} = %s at σ = 0.2, falling to %s at σ = 0.8.",
    points[1][2],
    points[#points][2],
}

local x = { label = "σ", from = 0, to = 1 }
fh.plot {
    name = "vector_chain",
    caption = fh.math [[The XY chain with couplings 1/r^{1+σ}. (a) Its transition temperature over that of mean-field
        theory, which is exact as σ goes to 0. (b) Its exponents, beside the known γ/ν. The errors in (a) are smaller
        than the symbols.]],
    panels = {
        {
            x = x,
            y = { label = fh.math "T_{c} over that of mean-field theory", from = 0.5, to = 1.03 },
            { points = shares, style = "joined" },
            { y = 1 },
        },
        {
            x = x,
            y = { label = "exponent" },
            legend = "top left",
            { points = gammas, label = "γ/ν" },
            { points = nus, label = "1/ν", style = "open", colour = 3 },
            {
                points = { { 0, 0.5 }, { 0.5, 0.5 }, { 1, 1 } },
                label = "known γ/ν",
                style = "dashed",
                colour = 0,
            },
        },
    },
}

-- XY and Heisenberg spins on the cubic lattice, against the published transition temperatures.
local fh = require "flathist"
local study = require "flathist.studies.critical"

local sizes = fh.by_profile { quick = { 6, 8, 12, 16, 24 }, paper = { 6, 8, 12, 16, 24, 32 } }
local sheet = fh.sheet(
    "vector_cubic",
    "Beyond the paper: vector spins on the cubic lattice",
    "spins | T_{c} | published | verdict | ν | γ/ν | U_{m} where the largest two cross"
)
local results = {}
for i, case in ipairs { { "XY", 2, "xy" }, { "Heisenberg", 3, "heisenberg" } } do
    local name, theirs = case[1], fh.paper.continuous[case[3]]
    local model = { spin = "vector", components = case[2], lattice = "cubic" }
    local runs = study.runs(model, sizes, fh.by_profile { quick = 2e5, paper = 6e5 })
    local result, cross =
        fh.scaling(runs, { name = "vector_cubic_" .. case[3] }), fh.crossing(runs[#runs - 1], runs[#runs])
    sheet:row(
        name,
        result.tc,
        theirs,
        fh.verdict.word(result.tc, theirs),
        result.nu,
        result.gamma_over_nu,
        cross.binder_m
    )
    study.note_warnings(sheet, name, result)
    results[i] = result
end
sheet:note(
    "The sizes run from L = %d to %d. The errors allow for an unknown exponent of the corrections.",
    sizes[1],
    sizes[#sizes]
)
sheet:note [[These values come from canonical runs, each at one temperature near the transition. So they test the
    clusters of continuous spins and the scaling analysis, and not the flat histogram, which only finds that
    temperature.]]
sheet:note "The published values are those of Xu, Sun, Lv and Deng (2019), and of Deng, Blöte and Nightingale (2005)."
sheet:write()
fh.conclude {
    "Canonical cluster runs give T_{c} = %s for XY spins and %s for Heisenberg spins on the cubic lattice.",
    results[1].tc,
    results[2].tc,
}

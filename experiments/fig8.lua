-- Fig. 8: the statistical error of the density of states that Wang-Landau learns.
local fh = require "flathist"
local study = require "flathist.studies.wang_landau"

local factors = { study.COARSE_LN_F, study.fine_ln_f() }
local runs = study.runs(factors)

-- S is free up to a constant, so each run's mean is taken out.
local function centred_entropy(run)
    local entropy = fh.map(run:learned(), function(row)
        return row.entropy
    end)
    local mean = fh.mean(entropy).value
    return fh.map(entropy, function(value)
        return value - mean
    end)
end

local panels, claims = {}, {}
for _, ln_f in ipairs(factors) do
    local panel = {
        title = ("ln f = %.2g"):format(ln_f),
        x = { label = "E/L" },
        y = { label = "error of ln n(E)", from = 0 },
        legend = "top center",
    }
    local mean = {}
    for _, update in ipairs { "cluster", "single" } do
        local own = runs:where { update = update, final_ln_f = ln_f }
        local entropies = fh.map(own, centred_entropy)
        local curve = fh.map(own[1]:learned(), function(row, k)
            return {
                row.energy / own[1].sites,
                study.scatter(fh.map(entropies, function(entropy)
                    return entropy[k]
                end)),
            }
        end)
        mean[update] = fh.mean_of(curve)
        table.insert(panel, { points = curve, label = fh.update_name[update], style = "band" })
    end
    local gain = mean.single / mean.cluster
    table.insert(claims, {
        ("error of SSU over that of CU, at ln f = %.2g"):format(ln_f),
        "above 1",
        gain,
        fh.verdict.less(1, gain),
    })
    table.insert(panels, panel)
end
fh.claims(
    "fig8",
    "Fig. 8: the error of ln n(E), for q = 6, σ = 0.9 and L = 512",
    claims,
    { notes = study.notes(runs) }
)
fh.plot { name = "fig8", panels = panels }

-- A test of the longest chains: whether their 32 windows cause the fall of alpha, at the largest size that has a run
-- with one window.
local fh = require "flathist"
local record = require "flathist.runs.record"
local study = require "flathist.studies.three_states"

local FIELDS = { "interface_free_energy", "tc_cv", "tc_by_weight", "latent_heat" }
local NAMES = { "2F^{s}", "T_{c}(C_{v})", "T_{c} by weight", "latent heat" }

local longer = study.longer()
local undivided = longer:where { windows = 1 }
local one = undivided[#undivided]
local stored = record.of("many_windows", function()
    local run = fh.run {
        q = 3,
        sigma = 0.5,
        size = one.size,
        windows = 32,
        walkers = 2,
        sweeps = 5e5,
        round_trips = 20,
    }
    return fh.map(FIELDS, function(field)
        return run[field]
    end), { run }
end)

local title = ("The chain with q = 3, σ = 0.5 and L = %d"):format(one.size)
local sheet = fh.sheet("many_windows", title, "quantity | one window | 32 windows | distance | verdict")
for i, field in ipairs(FIELDS) do
    sheet:row(fh.math(NAMES[i]), one[field], stored.rows[i], fh.verdict.value(stored.rows[i], one[field]))
end
sheet:write(stored.runs)

-- What the next size lacks of the power law that holds up to this one.
local barriers =
    study.by_size(fh.join(study.cluster(0.5), longer), "interface_free_energy", one.size // 2, 2 * one.size)
local shortfall = barriers[3] and 100 * (1 - barriers[3][2] * barriers[1][2] / barriers[2][2] ^ 2)
local change = 100 * (1 - stored.rows[1] / one.interface_free_energy)
fh.conclude {
    "At L = %d, 32 windows give 2F^{s} = %s and one window %s.",
    one.size,
    stored.rows[1],
    one.interface_free_energy,
    differences = {
        shortfall
            and {
                of = "beyond",
                subject = "the fall of α",
                shown = fh.verdict.less(change, shortfall) == "holds",
                so = [[So the windows are ruled out, unless their bias sets in suddenly. We guess that the phases
                begin to separate, as the figure of F(E) and m(E) suggests. The paper makes no claim for these
                sizes.]],
                [[The exponent falls just where our runs change from one window to 32. At L = %d the barrier lies %s%%
            below the power law of the two sizes before. At half that size, 32 windows lower it by %s%%.]],
                2 * one.size,
                shortfall,
                change,
            },
    },
}

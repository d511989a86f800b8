-- What two walls between ordered domains cost in the long-range chain of two states. A walk in the field at a
-- temperature below T_c crosses from one ordered phase to the other, and halfway the ring holds two domains.
local critical = require "flathist.studies.critical"
local fh = require "flathist"
local record = require "flathist.runs.record"

-- Each temperature is about 0.82 T_c.
local CHAINS = {
    { sigma = 0.3, temperature = 3 },
    { sigma = 0.5, temperature = 1.8 },
    { sigma = 0.7, temperature = 1.2 },
}
local sizes = fh.by_profile { quick = { 64, 128, 256, 512 }, paper = { 64, 128, 256, 512, 1024, 2048, 4096 } }

local stored = record.of("domain_walls", function()
    local runs = fh.simulate {
        q = 2,
        walk = "field",
        size = sizes,
        sweeps = 4e5,
        round_trips = 60,
        table.unpack(CHAINS),
    }
    return fh.map(runs, function(run)
        return {
            sigma = run.sigma,
            size = run.size,
            cost = run.interface_free_energy,
            order = run.term_jump,
            warnings = run.warnings,
        }
    end),
        runs
end)

-- The energy of two sharp walls half a ring apart, which grows as L^(1 - sigma).
local function energy_of_walls(sigma, size)
    local coupling, energy = fh.exact.power_law { sigma = sigma, size = size }, 0
    for r = 1, size // 2 do
        energy = energy + (2 * r == size and 1 or 2) * r * coupling(r, r, 0, 0)
    end
    return energy
end

local sheet = fh.sheet(
    "domain_walls",
    "Beyond the paper: the cost of two walls between ordered domains",
    "σ | T | L | m | 2F^s | exponent | 1 − σ | growth over that of sharp walls"
)
sheet:note [[The last three columns concern the growth of 2F^{s} from half the size. Sharp walls between domains that
    keep the order m of the pure phase cost m^{2}/T times their energy in the ground state. That law has no free
    parameter, and tends to L^{1−σ}. We guess that a short ring avoids walls by having little order anywhere,
    which costs in proportion to L.]]

local size_axis, last = { label = "L", log = true }, {}
local exponents =
    { x = size_axis, y = { label = fh.math "exponent of 2F^{s}", from = 0.2, to = 1.1 }, legend = "top left" }
local ratios = { x = size_axis, y = { label = "growth over that of sharp walls", from = 0 }, { y = 1 } }
for n, chain in ipairs(CHAINS) do
    local expected = tonumber(("%.3g"):format(1 - chain.sigma))
    local rows = fh.collect(stored.rows, function(row)
        return row.sigma == chain.sigma and row.cost and row
    end)
    for i, row in ipairs(rows) do
        local half = rows[i - 1]
        if half then
            local rise = energy_of_walls(chain.sigma, row.size) - energy_of_walls(chain.sigma, half.size)
            row.exponent = fh.fit.power_law(fh.points({ half, row }, "size", "cost")).exponent
            row.ratio = (row.cost - half.cost) * chain.temperature / (rise * row.order ^ 2)
        end
        sheet:row(
            chain.sigma,
            chain.temperature,
            row.size,
            row.order,
            row.cost,
            row.exponent,
            half and expected,
            row.ratio
        )
        critical.note_warnings(sheet, "σ = " .. chain.sigma, row)
    end
    last[n] = rows[#rows]
    table.insert(exponents, {
        points = fh.points(rows, "size", "exponent"),
        label = "σ = " .. chain.sigma,
        colour = n,
        style = "joined",
    })
    table.insert(exponents, { y = expected, colour = n })
    table.insert(ratios, { points = fh.points(rows, "size", "ratio"), colour = n, style = "joined" })
end
sheet:write()
fh.conclude {
    "At L = %s the cost of walls between ordered domains grows with the exponents %s, %s and %s for σ = 0.3, 0.5 and "
        .. "0.7, where the limit is 1 − σ. That growth is %s, %s and %s times that of sharp walls.",
    last[1].size,
    last[1].exponent,
    last[2].exponent,
    last[3].exponent,
    last[1].ratio,
    last[2].ratio,
    last[3].ratio,
}
fh.plot {
    name = "domain_walls",
    caption = fh.math [[Two walls between ordered domains of the two-state chain, at about 0.82 T_{c}. (a) The exponent
        of their cost from one size to the next. The horizontal lines are 1 − σ. (b) The same growth, over that of
        sharp walls.]],
    panels = { exponents, ratios },
}

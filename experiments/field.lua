-- How a field on one state ends the first-order transition of the paper's three-state chain. Equal couplings between
-- all pairs, where the end is known exactly, check the method.
local critical = require "flathist.studies.critical"
local endpoint = require "flathist.transition.endpoint"
local fh = require "flathist"
local record = require "flathist.runs.record"

local SIGMA = 0.2
-- H and T for all pairs, from beta J = 4 (q - 1)/q and beta H = ln(q - 1) - 2 (q - 2)/q.
local EXACT = { (math.log(2) - 2 / 3) * 3 / 8, 3 / 8 }
local sizes = fh.by_profile { quick = { 512, 1024, 2048 }, paper = { 1024, 2048, 4096, 8192 } }
local sweeps = fh.by_profile { quick = 1e5, paper = 5e5 }

local function chain(size)
    return { q = 3, sigma = SIGMA, size = size }
end

local function all_pairs(size)
    return {
        q = 3,
        size = size,
        couplings = function()
            return 1 / size
        end,
    }
end

local stored = record.of("field", function()
    local rows, all = {}, {}
    for _, model in ipairs { all_pairs, chain } do
        local guess = endpoint.rough_field(model(sizes[1]))
        for _, size in ipairs(sizes) do
            local found, runs = endpoint.of_size(model(size), guess, sweeps)
            guess, all = found.field.value, fh.join(all, runs)
            table.insert(rows, found)
        end
    end
    return rows, all
end)

local sheet = fh.sheet(
    "field",
    "Beyond the paper: where a field ends the first-order transition",
    "couplings | L | H | T | H/T | exact H | exact T | verdict on H | verdict on T"
)

-- Waves that are not uniform shift the end as L^(sigma - 1), and all pairs are the case sigma = 0. The order parameter
-- spreads as L^(-1/4), so the next term is smaller by only that.
local function add_rows(name, first, sigma, exact)
    local rows, limits, fits = { table.unpack(stored.rows, first, first + #sizes - 1) }, {}, {}
    for _, row in ipairs(rows) do
        sheet:row(name, row.size, row.field, row.temperature, row.field / row.temperature.value)
        critical.note_warnings(sheet, name, row)
    end
    for i, quantity in ipairs { "field", "temperature" } do
        limits[i], fits[i] = fh.fit.result(fh.points(rows, "size", quantity), { 0, sigma - 1, sigma - 1.25 })
    end
    local function verdict(i)
        return exact and fh.verdict.word(limits[i], exact[i])
    end
    local known = fh.map(exact or {}, function(value)
        return tonumber(("%.5g"):format(value))
    end)
    sheet:row(
        name,
        "∞",
        limits[1],
        limits[2],
        limits[1] / limits[2].value,
        known[1],
        known[2],
        verdict(1),
        verdict(2)
    )
    sheet:note(
        "For %s, the fits of H and T have χ²/dof = %s and %s.",
        name,
        fh.fit.quality(fits[1]),
        fh.fit.quality(fits[2])
    )
    return rows, limits
end

sheet:note [[A field H favours one of the three states. At each H we take the temperature at which P(E) has no skew.
    The line ends where the kurtosis there is 2.188, which is that of exp(−x^{4}): up to σ = 0.5 the end is of the
    mean-field kind. The limits are from corrections in L^{σ−1} and L^{σ−5/4}, with σ = 0 for all pairs.]]
local _, checked = add_rows("all pairs", 1, 0, EXACT)
local rows, limits = add_rows("σ = " .. SIGMA, #sizes + 1, SIGMA)
sheet:write()
fh.conclude {
    "A field of H = %s ends the first-order transition of the chain with σ = 0.2, at T = %s. That is H/T = %s, "
        .. "where the same method gives %s for all pairs, and the exact value for those is %s.",
    limits[1],
    limits[2],
    limits[1] / limits[2].value,
    checked[1] / checked[2].value,
    ("%.4g"):format(EXACT[1] / EXACT[2]),
}

local kurtosis =
    { x = { label = "H" }, y = { label = "kurtosis of E" }, legend = "top left", { y = endpoint.KURTOSIS } }
local line = { x = { label = "H" }, y = { label = "T" }, legend = "top left" }
for i, row in ipairs(rows) do
    for panel, quantity in pairs { [kurtosis] = "kurtosis", [line] = "temperature" } do
        table.insert(panel, {
            points = fh.points(row.rows, "field", quantity),
            label = "L = " .. row.size,
            style = "joined",
            shade = (i - 1) / (#rows - 1),
        })
    end
end
fh.plot {
    name = "field",
    caption = fh.math [[The three-state chain with σ = 0.2 in a field. (a) The kurtosis of the energy where its
        distribution has no skew. The line of first-order transitions ends where it passes the horizontal line. (b) The
        temperature of that distribution.]],
    panels = { kurtosis, line },
}

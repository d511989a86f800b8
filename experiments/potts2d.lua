-- Sec. V: the nearest-neighbour model on the square lattice, against the paper and the exact values.
local fh = require "flathist"
local study = require "flathist.studies.square"
local paper, seven, ten = fh.paper.section5, fh.exact.square(7), fh.exact.square(10)

local runs, collapsed, limits = study.runs(), {}, {}
local columns = "quantity | L | ours | paper | verdict | exact | verdict"
local sheet = fh.sheet("potts2d", "Sec. V: the square lattice with helical boundaries", columns)
local by_collapse =
    fh.sheet("potts2d-collapse", "Sec. V: T_{c}(∞) from the collapse of C_{v}, as in the paper", columns)
local function compare(into, name, size, ours, theirs, exact, fit)
    local word, against_exact = fh.verdict.fitted(ours, theirs, fit), fh.verdict.fitted(ours, exact, fit)
    return into:row(fh.math(name), size, ours, theirs, word, exact and fh.estimate(exact), against_exact)
end
sheet:note(study.caveat())

for _, q in ipairs { 10, 7 } do
    local exact, own = fh.exact.square(q), runs:where { q = q }
    local name, theirs, peaks =
        "T_{c}(C_{v}), q = " .. q, paper.tc_cv[q] or {}, fh.points(own, "size", "tc_cv")
    for _, peak in ipairs(peaks) do
        compare(sheet, name, peak[1], peak[2], theirs[peak[1]])
    end
    for _, peak in ipairs(fh.within(fh.paper.points(theirs), peaks[#peaks][1] + 1, math.huge)) do
        compare(sheet, name, peak[1], nil, peak[2])
    end
    local count = q == 10 and 5 or 3 -- as many sizes as in the paper
    local limit, fit, sizes = study.extrapolate(peaks, count, 2)
    compare(sheet, name, sizes, limit, paper.tc_infinite[q], exact.temperature, fit)[5] = false -- see the collapse
    local text =
        "The fit T_{c} + a/L^{2} for q = %d has χ²/dof = %s. It holds for L well above ξ_{d} = %.0f."
    sheet:note(text, q, fh.fit.quality(fit), exact.correlation_length)
    collapsed[q] = { table.unpack(own, #own - count + 1) }
    limits[q] = study.collapsed(collapsed[q])
    compare(by_collapse, "q = " .. q, sizes, limits[q], paper.tc_infinite[q], exact.temperature)
end

local sevens = runs:where { q = 7 }
local tensions, learned = study.tensions(sevens)
for _, point in ipairs(tensions) do
    compare(sheet, "2f^{s}, q = 7", point[1], point[2], paper.tension[7][point[1]])
end
local limit, fit, sizes = study.extrapolate(tensions, 3, 1)
compare(sheet, "2f^{s}, q = 7", sizes, limit, paper.tension_infinite[7], seven.tension, fit)
local lower = fh.map(learned, function(point, i)
    sheet:row(fh.math "2f^{s} from the learned S(E)", point[1], point[2], paper.tension[7][point[1]])
    return fh.verdict.less(point[2], tensions[i][2])
end)
local tens = runs:where { q = 10 }
for _, run in ipairs { table.unpack(tens, #tens - 1) } do
    compare(sheet, "T_{c}(C_{v}), q = 10, to order 1/L^{2}", run.size, run.tc_cv, nil, study.balance(run))
end

sheet:claim(fh.verdict.all(lower), "The learned S(E) gives a lower tension than production, at every size")
sheet:claim(fh.verdict.less(seven.tension, limit), "The fitted tension lies above the exact one")
local text =
    [[The fit 2f^{s} + c/L has χ²/dof = %s, and leaves out a term in ln(L)/L. The exact values are those of Baxter
    (1973), and of Borgs and Janke (1992).]]
sheet:note(text, fh.fit.quality(fit))
sheet:note [[The error of a learned tension is that of production, scaled to the sweeps of learning, and is only a
    guide.]]
sheet:write(runs)
by_collapse:note [[T_{c} is chosen to bring the curves closest to their mean, near their peaks. The largest size all
    but decides it.]]
by_collapse:write()

-- An error falls as the square root of the sweeps.
local precision = fh.sheet(
    "potts2d-precision",
    "Sec. V: the error of the tension of seven states from 10^{7} sweeps",
    "L | round trips | our error | the paper's | sweeps that the paper's would take"
)
local needed, error
for i, run in ipairs(sevens) do
    local theirs, share = paper.tension[7][run.size], paper.sweeps / run.sweeps_done
    error = tensions[i][2].error / math.sqrt(share)
    needed = theirs and tonumber(("%.1g"):format(paper.sweeps * (error / theirs.error) ^ 2))
    local trips = math.floor(share * (run.window_trips or run.round_trips))
    precision:row(run.size, trips, tonumber(("%.1g"):format(error)), theirs and theirs.error, needed)
end
precision:claim(fh.verdict.less(error, 1e-4), "At the largest size the tension is good to the fourth decimal")
precision:note "With several windows, the round trips are those of the slowest one."
precision:write()

local quoted, largest = fh.within(fh.paper.points(paper.tension[7]), 64, math.huge), sevens[#sevens]
fh.conclude {
    "The collapse gives T_{c}(∞) = %s for q = 7 and %s for q = 10; the exact values are %.6f and %.6f.",
    limits[7],
    limits[10],
    seven.temperature,
    ten.temperature,
    quotes = {
        seven_states = limits[7],
        ten_states = limits[10],
        seven_exact = ("%.6f"):format(seven.temperature),
        ten_exact = ("%.6f"):format(ten.temperature),
    },
    differences = {
        {
            subject = "a tension to four digits",
            ending = "refuted",
            shown = needed > 10 * paper.sweeps,
            so = "So the paper's values stand, but not their errors, unless its runs were far longer than it says.",
            [[At L = %d the paper quotes %s. Its 10^{7} sweeps give us an error of %.4f, though our cluster walk is
            the faster one wherever the paper gives a time, and its error would take %.0e sweeps. The paper's three
            largest sizes also miss their own straight line, with χ²/dof = %s.]],
            largest.size,
            paper.tension[7][largest.size],
            error,
            needed,
            fh.fit.quality(fh.fit.series(quoted, { 0, -1 })),
        },
        {
            subject = "two small effects in the tension",
            [[The paper finds its fitted tension above the exact %.5f, and that from the learned S(E) below that of
            production. Our fit gives %s, and at L = %d our two tensions are %s and %s. Our errors are too large to
            confirm either, or to rule it out.]],
            seven.tension,
            limit,
            largest.size,
            learned[#learned][2],
            tensions[#tensions][2],
        },
    },
}
study.draw(runs, collapsed, limits, tensions, fit)

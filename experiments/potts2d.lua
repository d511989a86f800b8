-- Sec. V: the nearest-neighbour model on the square lattice, against the paper and the exact values.
local fh = require "flathist"
local study = require "flathist.studies.square"
local paper, seven, ten = fh.paper.section5, fh.exact.square(7), fh.exact.square(10)

local runs, limits = study.runs(), {}
local columns = "quantity | L | ours | paper | verdict | exact | verdict"
local sheet = fh.sheet("potts2d", "Sec. V: the square lattice with helical boundaries", columns)
local function compare(name, size, ours, theirs, exact)
    local word, against_exact = fh.verdict.word(ours, theirs), fh.verdict.word(ours, exact)
    sheet:row(fh.math(name), size, ours, theirs, word, exact and fh.estimate(exact), against_exact)
end
sheet:note(study.caveat())

for _, q in ipairs { 10, 7 } do
    local exact, peaks = fh.exact.square(q), fh.points(runs:where { q = q }, "size", "tc_cv")
    local name, theirs = "T_{c}(C_{v}), q = " .. q, paper.tc_cv[q] or {}
    for _, peak in ipairs(peaks) do
        compare(name, peak[1], peak[2], theirs[peak[1]])
    end
    for _, peak in ipairs(fh.within(fh.paper.points(theirs), peaks[#peaks][1] + 1, math.huge)) do
        compare(name, peak[1], nil, peak[2])
    end
    local fit, sizes = study.extrapolate(peaks, q == 10 and 5 or 3, 2) -- as many sizes as in the paper
    limits[q] = fit[1]
    compare(name, sizes, fit[1], paper.tc_infinite[q], exact.temperature)
    local text =
        "The fit T_{c} + a/L^{2} for q = %d has χ² = %.1f for %d. It holds for L well above ξ_{d} = %.0f."
    sheet:note(text, q, fit.chi_squared, fit.dof, exact.correlation_length)
end

local tensions, learned = study.tensions(runs:where { q = 7 })
for _, point in ipairs(tensions) do
    compare("2f^{s}, q = 7", point[1], point[2], paper.tension[7][point[1]])
end
local fit, sizes = study.extrapolate(tensions, 3, 1)
compare("2f^{s}, q = 7", sizes, fit[1], paper.tension_infinite[7], seven.tension)
local lower = fh.map(learned, function(point, i)
    compare("2f^{s} from the learned S(E)", point[1], point[2], paper.tension[7][point[1]])
    return fh.verdict.less(point[2], tensions[i][2])
end)
local tens = runs:where { q = 10 }
for _, run in ipairs { table.unpack(tens, #tens - 1) } do
    compare("T_{c}(C_{v}), q = 10, to order 1/L^{2}", run.size, run.tc_cv, nil, study.balance(run))
end

sheet:claim(fh.verdict.all(lower), "The learned S(E) gives a lower tension than production, at every size")
sheet:claim(fh.verdict.less(seven.tension, fit[1]), "The fitted tension lies above the exact one")
local text =
    [[The fit 2f^{s} + c/L has χ² = %.1f for %d. It leaves out a term in ln(L)/L and all higher ones,
    so its limit should lie above the exact value, as the paper's does.]]
sheet:note(text, fit.chi_squared, fit.dof)
sheet:note [[The paper takes its tensions from the learned S(E), and finds them lower than those of production.
    Our error for those is that of production, scaled to the sweeps of learning, and is only a guide.]]
sheet:write(runs)
text =
    "T_{c}(∞) is %s for q = 7 and %s for q = 10; the exact values are %.6f and %.6f. Of the %d runs, %d are reliable."
local reliable = #runs:where { reliable = true }
fh.conclude { text, limits[7], limits[10], seven.temperature, ten.temperature, #runs, reliable }
study.draw(runs, limits, tensions, fit)

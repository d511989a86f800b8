-- Past the paper's largest chain (q = 3, sigma = 0.5), for the two points that Sec. VI B leaves open: whether
-- T_c lies above Monroe's value, and whether the exponent of F^s holds.
local fh = require "flathist"
local study = require "flathist.studies.three_states"
local monroe, alpha = fh.paper.three_states.monroe, fh.paper.three_states[0.5].alpha

local shorter, longer = study.cluster(0.5), study.longer()
local runs, largest = fh.join(shorter, longer), shorter[#shorter].size
local barriers = study.by_size(runs, "interface_free_energy", 2048)
local exponents, to = study.local_exponents(barriers), runs[#runs].size
local from = math.min(largest, runs[#runs - 2].size)

local columns = "L | round trips | T_{c}(C_{v}) | T_{c}(χ) | 2F^{s} | α | T_{c} by weight | windows"
local sheet = fh.sheet("beyond", "Beyond the paper: longer chains with q = 3 and σ = 0.5", columns)
for i, exponent in ipairs(exponents) do
    local run = runs[#runs - #exponents + i]
    local trips, dip = run.window_trips or run.round_trips, run.interface_free_energy
    sheet:row(run.size, trips, run.tc_cv, run.tc_chi, dip, exponent[2], run.tc_by_weight, run.windows)
end
sheet:note [[The exponent α is that from the size before to this one. With several windows, the round trips are those
    of the slowest window. At T_{c} by weight the ordered phases together weigh q times as much as the disordered one,
    so it lacks the shift in 1/L that the peaks have.]]

local limits = {
    x = { label = "1000/L", from = 0, to = 2200 / from },
    y = { label = "T" },
    legend = "top left",
    {
        points = study.against_inverse(study.by_size(runs, "tc_cv", from // 2)),
        label = fh.math "T_{c}(C_{v})",
    },
    {
        points = study.against_inverse(study.by_size(runs, "tc_by_weight", from // 2)),
        label = fh.math "T_{c} by weight",
    },
}
local peaks = study.by_size(runs, "tc_cv", from)
local function report(law, fit)
    local text = "T_{c} + a L^{%s} over L = %d..%d gives T_{c} = %s with χ² = %.1f for %d."
    sheet:note(text, law, from, to, fit[1], fit.chi_squared, fit.dof)
    return fit
end
local above = {
    fh.verdict.less(monroe, report("−1", fh.fit.series(peaks, { 0, -1 }))[1]),
    fh.verdict.less(monroe, report("−0.5", fh.fit.series(peaks, { 0, -0.5 }))[1]),
}
sheet:note "The first law is the paper's, and the second allows for the tail of the couplings."

local conclusion = { "Chains of up to %d spins are too short to give T_{c}(∞).", to }
if #peaks > 3 then
    local free = report("−x", fh.fit.limit(peaks))
    local scatter = math.sqrt(math.max(1, free.chi_squared / free.dof))
    local fit = fh.fit.limit(fh.map(peaks, function(peak)
        return { peak[1], fh.estimate(peak[2].value, scatter * peak[2].error) }
    end))
    local text =
        [[We quote this law, with the errors of the points multiplied by %.1f so that χ² is at most its degrees
        of freedom. Then x = %s and T_{c} = %s, which is %s above Monroe's value.]]
    sheet:note(text, scatter, fit.exponent, fit[1], fit[1] - monroe)
    table.insert(above, fh.verdict.less(monroe, fit[1]))
    table.insert(
        limits,
        study.line_to_infinity(fit, from, { label = fh.math "T_{c} + a L^{−x}", colour = 1 })
    )
    conclusion = { "Chains of up to %d spins give T_{c}(∞) = %s. Monroe has %s.", to, fit[1], monroe }
else
    sheet:note [[These chains are too close to the maximum of T_{c}(C_{v}) for either law, so quote neither limit.
        The paper profile goes far enough.]]
end

local last = exponents[#exponents][2]
local before = fh.fit.power_law(fh.within(barriers, largest // 16, largest)).exponent
local text = "From L = %d to %d, α = %s. From %d to %d it is %s, a change of %s."
sheet:note(text, largest // 16, largest, before, runs[#runs - 1].size, to, last, last - before)
sheet:note [[On a long enough chain α should fall to 1 − σ, since that is how the coupling between two domains grows
    with their length.]]
sheet:claim(fh.verdict.all(above), "The infinite chain lies above Monroe's %s", monroe)
sheet:claim(fh.verdict.word(last, alpha), "Between the two longest chains α is still the paper's %s", alpha)
sheet:write(longer)
fh.conclude(conclusion)

local drift = {
    x = { label = "L", log = 4, from = 2048, to = 1.5 * to },
    y = { label = fh.math "local exponent of F^{s}" },
    legend = "bottom left",
    { points = exponents, label = "from the size before" },
    { y = alpha, label = "paper" },
}
fh.plot { name = "beyond", panels = { limits, drift } }

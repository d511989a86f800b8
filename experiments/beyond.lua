-- Past the paper's largest chain (q = 3, sigma = 0.5), for the two points that Sec. VI B leaves open: the transition
-- temperature of the infinite chain, and whether the exponent of F^s holds.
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
    so it lacks the main shift in 1/L that the peaks have.]]

local function extrapolate(name, field, powers)
    local limit, fit = fh.fit.result(study.by_size(runs, field, from), powers)
    sheet:note(
        "Over L = %d..%d, %s gives %s, with χ²/dof = %s.",
        from,
        to,
        name,
        limit,
        fh.fit.quality(fit)
    )
    return limit, fit
end
local limit, fit = extrapolate("T_{c} by weight with a term in 1/L", "tc_by_weight", { 0, -1 })
extrapolate("a constant T_{c} by weight", "tc_by_weight", { 0 })
extrapolate("T_{c}(C_{v}) with a term in 1/L", "tc_cv", { 0, -1 })

local last, before = exponents[#exponents][2], fh.fit.exponent(fh.within(barriers, largest // 16, largest))
local text =
    "From L = %d to %d, α = %s. From %d to %d it is %s. The paper has %s, and makes no claim for these sizes."
local conclusion = { "Chains of up to %d spins are too short to give T_{c}(∞).", to }
if fh.by_profile { quick = false, paper = true } then
    sheet:note(
        "We quote the first, which assumes the least. It lies %s above the %s of Monroe (1999).",
        limit - monroe,
        monroe
    )
    conclusion = { "Chains of up to %d spins give T_{c}(∞) = %s, and α falls to %s.", to, limit, last }
    conclusion.quotes = { longest_chain = to, chain_limit = limit, last_alpha = last, alpha_before = before }
else
    sheet:note "These chains are too short for any of these laws, so quote no limit. The paper profile goes far enough."
end
sheet:note(text, largest // 16, largest, before, runs[#runs - 1].size, to, last, alpha)
sheet:note [[The coupling between two domains grows as their length to the power 1 − σ, so we expect α to go on
    towards that. The data do not reach far enough to show it.]]
sheet:write(longer)
fh.conclude(conclusion)

local function against_inverse(field)
    return study.against_inverse(study.by_size(runs, field, from // 2))
end
local limits = {
    x = { label = "1000/L", from = 0 },
    y = { label = "T" },
    legend = "top left",
    { points = against_inverse "tc_cv", label = fh.math "T_{c}(C_{v})" },
    { points = against_inverse "tc_by_weight", label = fh.math "T_{c} by weight", colour = 3 },
    study.line_to_infinity(fit, from, { colour = 3 }),
}
local drift = {
    x = { label = "L", log = 2 },
    y = { label = fh.math "local exponent of F^{s}" },
    legend = "bottom left",
    { points = exponents, label = "from the size before" },
    { y = alpha, label = "paper" },
}
fh.plot {
    name = "beyond",
    panels = { limits, drift },
    caption = fh.math [[The chain with q = 3 and σ = 0.5 beyond the paper's sizes. (a) Two transition temperatures,
        and the line that gives T_{c}(∞). (b) The exponent of the interface free energy over each doubling of the
        size.]],
}

local barrier =
    { x = { label = "E/L" }, y = { label = fh.math "10^{4} F(E)/L", from = -0.05 }, legend = "below" }
local order = { x = { label = "E/L" }, y = { label = "m(E)", from = 0 } }
local shown = study.by_size(runs, function(run)
    return run
end, from)
for i, point in ipairs(shown) do
    local run, shade = point[2], (i - 1) / (#shown - 1)
    local free = fh.map(run:profile("ln_p", run.tc_equal_height), function(bin)
        return { bin[1], -1e4 * bin[2] / run.sites }
    end)
    local label = fh.math("L = 2^{%.0f}", math.log(run.size, 2))
    barrier[i] = { points = free, label = label, style = "band", shade = shade }
    order[i] = { points = run:profile "magnetization", style = "band", shade = shade }
    barrier.y.to = barrier.y.to or 1.1e4 * run.interface_free_energy.value / run.sites
end
fh.plot {
    name = "phase_separation",
    panels = { barrier, order },
    caption = fh.math [[The same chain from 2^{16} to 2^{20} spins, where both peaks of P(E) are equally high. (a) The
        free energy for each spin. The two wells keep their shape, while the top of the barrier is cut ever lower. (b)
        The order parameter at a given energy. Between the phases it turns from a curve towards a straight line, as it
        would for two domains side by side. The runs with 2^{19} and 2^{20} spins have 32 windows.]],
}

-- The strongly first-order chain of Sec. VII (q = 6, sigma = 0.5, L = 512), which Figs. 16 to 18 share.
local fh = require "flathist"
local lone = require "flathist.studies.lone_walks"
local record = require "flathist.runs.record"
local seeds = require "flathist.studies.seeds"

local MODEL = { q = 6, sigma = 0.5, size = 512 }
local SEEDS = 8

local study = { MODEL = MODEL, NAME = "q = 6, σ = 0.5 and L = 512", FACTORS = { 1, 0.9, 1.1 } }

--- A long run on the `auto` window, which places the peaks.
---@return flathist.Run
function study.transition()
    return fh.run { MODEL, sweeps = 4e6 }
end

local function full_window(count)
    local sweeps = fh.by_profile { quick = 5e5, paper = 1.5e6 }
    return fh.simulate { MODEL, window = "full", walkers = 1, seed = seeds.first(count), sweeps = sweeps }
end

local function peaks()
    local run = study.transition()
    return run.energy_ordered, run.energy_disordered, run.latent_heat
end

-- The acceptance in slices of the energy per spin, which are wider than the bins of any seed.
local function acceptance_curve(runs)
    local edges, curves = fh.range(runs[1].ground_energy, runs[1].ground_energy / MODEL.q, 61), {}
    for i, run in ipairs(runs) do
        curves[i] = run:profile "acceptance"
    end
    return fh.collect({ table.unpack(edges, 2) }, function(edge, i)
        local mean = seeds.mean_of(curves, function(curve)
            local slice = fh.within(curve, edges[i], edge)
            return #slice > 0 and fh.mean_of(slice)
        end)
        return mean and { (edges[i] + edge) / 2, mean }
    end)
end

--- For each factor on beta(E): the `tunneling` time, the `acceptance` between the peaks, and its `curve`.
---@return table[] rows
---@return table[] runs
function study.poor_beta()
    local stored = record.of("poor-beta", function()
        local best, low, high, distance = full_window(SEEDS), peaks()
        local all = { study.transition() }
        return fh.map(study.FACTORS, function(factor)
            local runs = factor == 1 and best
                or fh.simulate {
                    MODEL,
                    weights = fh.join(best),
                    walkers = 1,
                    beta_factor = factor,
                    sweeps = best[1].sweeps,
                }
            table.move(seeds.as_parts(runs), 1, #runs, #all + 1, all)
            return {
                tunneling = seeds.between(runs, low, high, distance),
                acceptance = seeds.mean_of(runs, function(run)
                    return fh.mean_of(fh.within(run:profile "acceptance", low.value, high.value))
                end),
                curve = acceptance_curve(runs),
            }
        end),
            all
    end)
    return stored.rows, stored.runs
end

--- Dirichlet's principle: a round trip of a reversible chain takes at least 2/<(f(E') - f(E))^2> sweeps, where f is 0
--- at one end and 1 at the other. Here f is linear between them.
---@param energy number[] after each sweep
---@param low number
---@param high number
---@return number rate at most, of the tunnelings, which are four to a round trip
---@return number share of the sweeps between the ends
function study.greatest_rate(energy, low, high)
    local function f(t)
        return math.max(0, math.min(1, (energy[t] - low) / (high - low)))
    end
    local squares, inside = 0, 0
    for t = 2, #energy do
        squares, inside = squares + (f(t) - f(t - 1)) ^ 2, inside + (f(t) % 1 > 0 and 1 or 0)
    end
    return 2 * squares / (#energy - 1), inside / (#energy - 1)
end

--- That bound on the tunneling time: on the `full` window, and on one that ends `at_peaks`.
---@return { full: flathist.Estimate, at_peaks: flathist.Estimate }
function study.least_times()
    return record.of("least-time", function()
        local low, high, distance = peaks()
        local weights = fh.join(full_window(SEEDS))
        local runs = fh.simulate {
            MODEL,
            weights = weights,
            walkers = 1,
            measure_every = 1,
            time_series = true,
            sweeps = 4e5,
        }
        local rates, within = {}, {}
        for i, run in ipairs(runs) do
            local rate, share =
                study.greatest_rate(run:series(1), low.value * run.sites, high.value * run.sites)
            rates[i], within[i] = rate, rate / share
        end
        local spread = distance / distance.value
        return { full = spread / fh.mean(rates), at_peaks = spread ^ 2 / fh.mean(within) },
            seeds.as_parts(runs)
    end).rows
end

-- The two peaks, and the ends of the window less a twentieth of it.
local function marks(run)
    local low, high = peaks()
    local top = math.min(run.highest_energy, run.ground_energy / MODEL.q)
    local margin = (top - run.lowest_energy) / 20
    return { low.value, high.value, run.lowest_energy + margin, top - margin }
end

local function round_trips(reached, pair)
    return (fh.mean(fh.map(reached, function(progress)
        return progress.passages[pair] / 2
    end)))
end

--- For each stage of Wang-Landau on the full window, from the best weights: its `ln_f`, and the `tunneling` time and
--- the sweeps of a round trip `across` the window, by kind of walk.
---@return table[]
function study.stages()
    return record.kept("stages", function()
        local run, sweeps = full_window(1)[1], fh.by_profile { quick = 1e4, paper = 4e4 }
        local rows = fh.map(fh.range(1, 8, 8), function(_, stage)
            return { ln_f = lone.ln_f(stage), tunneling = {}, across = {} }
        end)
        for _, kind in ipairs(lone.KINDS) do
            for _, row in ipairs(rows) do
                local reached = lone.advance(
                    lone.walks(run, kind, 6, { marks = marks(run) }),
                    { ln_f = row.ln_f, most_sweeps = sweeps }
                )
                local between, across = round_trips(reached, 1), round_trips(reached, 2)
                row.tunneling[kind] = between.value > 0 and sweeps / 4 / between or nil
                row.across[kind] = across.value > 0 and sweeps / across or nil
            end
        end
        return rows
    end).rows
end

--- The round trips in the first sweeps of Wang-Landau with the predictor, by window and then by kind of walk.
---@param sweeps integer
---@return table<"auto"|"full", table<flathist.WalkKind, flathist.Estimate>>
function study.early_round_trips(sweeps)
    return record.kept("early-round-trips", function()
        local rows = { auto = {}, full = {} }
        for window, run in pairs { auto = study.transition(), full = full_window(1)[1] } do
            for _, kind in ipairs(lone.KINDS) do
                local walks = lone.walks(run, kind, 12, { start = "predictor", marks = marks(run) })
                rows[window][kind] =
                    round_trips(lone.advance(walks, { ln_f = lone.FIRST_LN_F, most_sweeps = sweeps }), 2)
            end
        end
        return rows
    end).rows
end

---@class flathist.Descent
---@field time flathist.Estimate? the sweeps to the ground state, unless a walk gave up
---@field curve flathist.Point[] the sweeps to first reach each energy per spin, or a lower one

local function descent(run, reached)
    local soonest = fh.range(0, 0, #reached)
    local curve = fh.map(run:learned(), function(row, bin)
        for seed, progress in ipairs(reached) do
            local first, so_far = progress.first_visit[bin], soonest[seed]
            soonest[seed] = first > 0 and (so_far == 0 or first < so_far) and first or so_far
        end
        return { row.energy / run.sites, math.min(table.unpack(soonest)) > 0 and fh.mean(soonest) }
    end)
    return {
        time = curve[1][2] or nil,
        curve = fh.collect(curve, function(point, bin)
            return bin % 6 == 1 and point[2] and point
        end),
    }
end

--- Without a predictor, S must first be filled up to ln g in every bin. This is the sum of what that takes.
---@return flathist.Estimate
function study.entropy_to_fill()
    return record.of("entropy-to-fill", function()
        return {
            (fh.mean(fh.map(full_window(SEEDS), function(run)
                local bins, sum = run:learned(), 0
                for _, bin in ipairs(bins) do
                    sum = sum + bin.entropy - bins[1].entropy
                end
                return sum
            end))),
        }
    end).rows[1]
end

--- How soon walks from S = 0 reach the ground state.
---@param kind flathist.WalkKind
---@param start "nothing"|"predictor"
---@param ln_f number
---@return flathist.Descent
function study.descent(kind, start, ln_f)
    return record.kept(("descent-%s-%s-%g"):format(kind, start, ln_f), function()
        local run = full_window(1)[1]
        local is_slow = start == "nothing" and kind ~= "attempts" -- but its time hardly scatters
        local walks = lone.walks(run, kind, is_slow and 3 or 12, { start = start })
        return descent(run, lone.advance(walks, { ln_f = ln_f, until_ground = true }))
    end).rows
end

return study

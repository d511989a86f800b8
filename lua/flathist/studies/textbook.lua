-- Our sweeps against experiments/textbook.c, the paper's algorithms as written. `make bench` builds that.
local failure = require "flathist.failure"
local fh = require "flathist"
local simulate = require "flathist.runs.simulate"
local timing = require "flathist.studies.timing"

local REPEATS, SECONDS = 5, 0.6

local textbook = {}

local function time_textbook(program, case, temperature, seconds)
    local sweeps = math.ceil((seconds or SECONDS) / (150e-9 * case.size)) -- it takes some 150 ns for each spin
    local pipe <close> = io.popen(
        ("'%s' %s %d %g %d %.6f %d"):format(
            program:gsub("'", "'\\''"),
            case.update,
            case.q,
            case.sigma,
            case.size,
            temperature,
            sweeps
        )
    )
    return tonumber(pipe:read("a"):match "^ns_per_spin (%S+)" or "")
        or failure.raise(1, "%s gave no time", program)
end

-- The error of a median is 1.25 times that of a mean, for Gaussian samples.
local function median(samples)
    table.sort(samples)
    return fh.estimate(samples[(#samples + 1) // 2], 1.25 * fh.mean(samples).error)
end

-- The two take turns, so that both meet the same moods of the machine.
local function compare(program, case)
    local model = { q = case.q, sigma = case.sigma, size = case.size }
    local weights = simulate.stored(model) or fh.run { model, sweeps = 2e5 }
    local ours, theirs, gains = {}, {}, {}
    simulate.afresh(function()
        local time_next = timing.stopwatch(timing.changed(case, { weights = weights }), SECONDS)
        for i = 1, REPEATS do
            ours[i], theirs[i] = time_next(), time_textbook(program, case, weights.tc_cv.value)
            gains[i] = theirs[i] / ours[i]
        end
    end)
    return { case.q, case.sigma, case.size, case.update, median(ours), median(theirs), median(gains) }
end

--- The nanoseconds of the textbook program for each spin and sweep, if FLATHIST_TEXTBOOK names it.
---@param case { q: integer, sigma: number, size: integer, update: string }
---@param temperature number
---@param seconds number
---@return flathist.Estimate?
function textbook.time(case, temperature, seconds)
    local program, samples = os.getenv "FLATHIST_TEXTBOOK", {}
    for i = 1, program and REPEATS or 0 do
        samples[i] = time_textbook(program, case, temperature, seconds / REPEATS)
    end
    return program and median(samples)
end

--- Writes the table, if FLATHIST_TEXTBOOK names the program.
---@param cases { q: integer, sigma: number, size: integer, update: string }[]
function textbook.report(cases)
    local program = os.getenv "FLATHIST_TEXTBOOK"
    if not program then
        io.stdout:write "\nFor the ratios to the textbook program, run `make bench` in the source tree.\n"
        return
    end
    fh.table {
        name = "bench-textbook",
        title = "Nanoseconds for each spin and sweep of the chain, beside the textbook program",
        columns = { "q", "σ", "L", "update", "ours", "textbook", "times faster" },
        rows = fh.map(cases, function(case)
            return compare(program, case)
        end),
        notes = {
            "Ours is multicanonical production on the auto window, measurements included. The textbook program is "
                .. "canonical at the transition. Each figure is the median of five CPU times, taken by turns.",
            timing.machine(),
        },
    }
end

return textbook

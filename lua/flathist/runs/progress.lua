-- Progress on standard error: a bar on a terminal, and plain lines otherwise.
local engine = require "flathist.engine"
local settings = require "flathist.settings"
local text = require "flathist.output.text"

local BAR_WIDTH = 16
local ACTIVITY = { learning = "learning the weights", equilibrating = "equilibrating" }

---@class flathist.Progress
---@field start number
---@field seconds_done number the CPU time of all walkers since then
---@field seconds_produced number its part in production
local Progress = {}
Progress.__index = Progress

function Progress:clear()
    io.stderr:write(self.drawn and "\r\27[K" or "")
    self.drawn = false
end

--- Shows how far the jobs have come, if that is due.
---@param jobs flathist.Job[]
---@param first flathist.Job the one to name
function Progress:report(jobs, first)
    local now = engine.clock()
    if settings.quiet or now < self.next_report then
        return
    end
    local elapsed, cpu_left, learning, columns = now - self.start, 0, false, engine.terminal_width()
    for _, request in ipairs(jobs) do -- learning takes a time that nobody knows
        cpu_left, learning = cpu_left + request.seconds_left, learning or ACTIVITY[request.phase]
    end
    self.next_report = now + (columns and 0.2 or math.max(10, math.min(300, elapsed / 4)))
    local workers = elapsed > 5 and self.seconds_done > 1 and self.seconds_done / elapsed or self.workers
    local share = self.seconds_produced / math.max(1e-9, self.seconds_produced + cpu_left)
    local line = ("%3d%%  %s%s left  %s: %s"):format(
        math.floor(100 * share),
        text.duration(cpu_left / workers),
        learning and " or more" or "",
        first.label,
        ACTIVITY[first.phase] or "measuring"
    )
    if columns then
        local filled = math.floor(share * BAR_WIDTH)
        line = ("\r[%s%s] %s\27[K"):format(
            ("#"):rep(filled),
            ("-"):rep(BAR_WIDTH - filled),
            line:sub(1, math.max(0, columns - BAR_WIDTH - 4))
        )
    end
    io.stderr:write(columns and line or line .. "\n")
    self.drawn = columns ~= nil
end

---@param request flathist.Job
function Progress:finished(request)
    if not settings.quiet and (request.announced or not engine.terminal_width()) then
        self:clear()
        io.stderr:write(
            ("finished %s (CPU: %.1f s learning, %.1f s measuring)\n"):format(
                request.label,
                request.learning_seconds,
                request.production_seconds
            )
        )
    end
end

---@param workers integer
---@return flathist.Progress
local function start(workers)
    local now = engine.clock()
    return setmetatable({
        workers = workers,
        start = now,
        next_report = now + (engine.terminal_width() and 0.2 or 1),
        seconds_done = 0,
        seconds_produced = 0,
    }, Progress)
end

return start

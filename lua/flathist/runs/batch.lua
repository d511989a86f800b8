-- Carries jobs to their end, longest first. In each round the engine sweeps the walkers of enough runs to fill the
-- threads and ranks. SIGINT, SIGTERM, SIGUSR1 and the time limit end the batch after the round, with a checkpoint.
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local job = require "flathist.runs.job"
local machine = require "flathist.machine"
local saving = require "flathist.runs.saving"
local settings = require "flathist.settings"
local start_progress = require "flathist.runs.progress"

local REPLICAS_FOR_EACH_WORKER = 4

-- Notes how far a job has come, which is then known without its run.
local function take_stock(request)
    request.phase, request.seconds_left = "finished", 0
    if request.stored then
        request.phase, request.seconds_left, request.learning_seconds, request.production_seconds =
            request.stored:progress()
    end
end

-- Saves come soon at first, and later as seldom as keeps their cost under 1%, up to the interval.
local function save(batch, request)
    local start = engine.clock()
    saving.save(request.stored, request.path, request.edges)
    local now = engine.clock()
    local pause = math.max(200 * (now - start), (now - batch.progress.start) / 4, 2)
    request.next_checkpoint = now + math.min(settings.checkpoint_interval, pause)
end

-- True while the workers lack walkers, and neither memory nor descriptors would run short.
local function has_room_for(batch, request)
    local replicas, bytes = 0, request.bytes
    for _, other in ipairs(batch.at_work) do
        replicas, bytes = replicas + other.stored:facts().replicas, bytes + other.bytes
    end
    return #batch.at_work == 0
        or replicas < REPLICAS_FOR_EACH_WORKER * batch.workers
            and bytes <= batch.machine.memory / 2
            and #batch.at_work < batch.machine.open_files / 2
end

-- A job that cannot be had when its turn comes fails the batch at the end.
local function wake_more(batch)
    while batch.queue[batch.next] and has_room_for(batch, batch.queue[batch.next]) do
        local request = batch.queue[batch.next]
        batch.next = batch.next + 1
        if not request.stored then
            local claimed, obstacle = pcall(job.claim, request, batch.machine.memory)
            if not claimed then
                job.release(request)
                batch.passed_over = batch.passed_over or obstacle
            end
        end
        if request.stored then
            request.stored:wake(batch.machine.processor, batch.workers)
            save(batch, request)
            table.insert(batch.at_work, request)
        end
        take_stock(request)
    end
end

-- Returns what asks for a stop, if anything does.
local function sweep_round(batch)
    local runs, working, progress = {}, batch.at_work, batch.progress
    for i, request in ipairs(working) do
        runs[i] = request.stored
    end
    progress:report(batch.queue, working[1])
    engine.round(runs, batch.threads, settings.checkpoint_interval)
    local stop = engine.clock() >= settings.deadline and "the time limit" or engine.stop_signal()
    batch.at_work = {}
    for _, request in ipairs(working) do
        local learned, produced = request.learning_seconds, request.production_seconds
        take_stock(request)
        progress.seconds_produced = progress.seconds_produced + request.production_seconds - produced
        progress.seconds_done = progress.seconds_done
            + request.learning_seconds
            + request.production_seconds
            - learned
            - produced
        if request.phase == "finished" or stop or engine.clock() >= request.next_checkpoint then
            save(batch, request)
        end
        if request.phase == "finished" then
            progress:finished(request)
            job.release(request)
        else
            table.insert(batch.at_work, request)
        end
    end
    return stop
end

-- Every file is checked before the first sweep, but a job holds its lock and its memory only while it is at work.
local function queue_for(requests, memory)
    local queue = {}
    for i, request in ipairs(requests) do
        job.claim(request, memory)
        take_stock(request)
        request.position, queue[#queue + 1] = i, request.stored and request
        if #requests > 1 then
            job.release(request)
        end
    end
    table.sort(queue, function(a, b)
        return a.seconds_left > b.seconds_left or a.seconds_left == b.seconds_left and a.position < b.position
    end)
    return queue
end

---@param requests flathist.Job[]
local function carry_out(requests)
    local facts, stop = machine.facts(), nil
    if facts.obstacle then
        failure.raise(1, "%s", facts.obstacle)
    end
    local threads = settings.jobs > 0 and settings.jobs or facts.helpers and 1 or facts.cores
    local batch = {
        machine = facts,
        threads = threads,
        workers = threads * (1 + (facts.helpers or 0)),
        next = 1,
        at_work = {},
    }
    batch.progress = start_progress(batch.workers)
    engine.hold_signals(true)
    local _ <close> = setmetatable({}, {
        __close = function(_, problem)
            batch.progress:clear()
            for _, request in ipairs(requests) do
                job.release(request)
            end
            -- A second signal must not turn the orderly exit into a kill.
            engine.hold_signals(failure.is(problem) and problem.status == failure.STOPPED)
        end,
    })
    batch.queue = queue_for(requests, facts.memory)
    while batch.at_work[1] or batch.queue[batch.next] do
        if stop then
            failure.raise(
                failure.STOPPED,
                "stopped by %s; nothing is lost, and the same command resumes",
                stop
            )
        end
        wake_more(batch)
        stop = batch.at_work[1] and sweep_round(batch)
    end
    if batch.passed_over then
        error(batch.passed_over, 0)
    end
end

return carry_out

-- What the Lua tests share.
local assert = require "luassert"
local dkjson = require "dkjson"
local engine = require "flathist.engine"
local estimate = require "flathist.estimate"
local files = require "flathist.files"
local lfs = require "lfs"
local settings = require "flathist.settings"

local support = { home = settings.home }

function support.quote(text)
    return "'" .. tostring(text):gsub("'", "'\\''") .. "'"
end

support.program = support.quote(os.getenv "FLATHIST")

-- Open MPI's launcher, on this machine alone.
support.mpirun = "mpirun --mca pml ob1 --mca btl self,vader --mca plm isolated --mca oob_tcp_if_include lo"
    .. " --bind-to none --oversubscribe $([ $(id -u) = 0 ] && echo --allow-run-as-root) "

--- Gives a `describe` block an empty folder to work in. Call it as support.in_scratch(setup, teardown).
function support.in_scratch(setup, teardown)
    local folder, before
    setup(function()
        folder, before = os.tmpname(), lfs.currentdir()
        os.remove(folder)
        assert(lfs.mkdir(folder) and lfs.chdir(folder))
        settings.quiet = true
    end)
    teardown(function()
        lfs.chdir(before)
        files.remove_tree(folder)
    end)
end

--- Runs a shell command. The status of one that a signal killed is 128 or more.
function support.shell(command)
    local errors = os.tmpname()
    local pipe = io.popen(("exec 2> %s; %s"):format(support.quote(errors), command))
    local result = { out = pipe:read "a" }
    local _, how, code = pipe:close()
    result.status, result.err = how == "signal" and 128 + code or code, files.read(errors)
    os.remove(errors)
    return result
end

function support.flathist(arguments)
    return support.shell(support.program .. " " .. arguments)
end

--- The output of a command that must succeed.
function support.output(arguments)
    local result = support.flathist(arguments)
    assert.equal(0, result.status, result.err)
    return result.out
end

--- The one JSON object that a command prints.
function support.json(arguments)
    local text = support.output(arguments .. " --json")
    local object, rest = dkjson.decode(text, 1, dkjson.null)
    assert.equal("\n", text:sub(rest))
    return object
end

function support.contains(text, part)
    assert(text:find(part, 1, true), ("'%s' is not in: %s"):format(part, text))
end

function support.warns(code, result)
    assert.equal(#result.warnings, #result.warning_codes)
    support.contains(" " .. table.concat(result.warning_codes, " ") .. " ", " " .. code .. " ")
end

function support.exits(status, part, result)
    assert.equal(status, result.status, result.err)
    support.contains(result.err, part)
end

--- The function must raise bad input, with this in its message.
function support.refuses(part, action, ...)
    local ok, problem = pcall(action, ...)
    assert(not ok and problem.status == 2, tostring(problem))
    support.contains(problem.message, part)
end

function support.agrees(measured, expected, what, standard_errors)
    local gap = measured - estimate.of(expected)
    assert(
        math.abs(gap.value) <= (standard_errors or 4) * gap.error + 1e-9,
        ("%s: %s against %s"):format(what or "estimate", measured, expected)
    )
end

--- What a function prints.
function support.printed(action, ...)
    local stdout, file = io.stdout, io.tmpfile()
    rawset(io, "stdout", file)
    local ok, problem = pcall(action, ...)
    rawset(io, "stdout", stdout)
    if not ok then
        error(problem, 0)
    end
    file:seek "set"
    return file:read "a"
end

function support.has_program(name)
    return support.shell("command -v " .. name).status == 0
end

function support.has_open_mpi()
    return engine.machine().mpi and support.shell("mpirun --version").out:find "Open MPI" ~= nil
end

return support

-- The rules of docs/developing.md that a program can check.
local files = require "flathist.files"
local lfs = require "lfs"
local support = require "tests.support"

local MOST_MODULES = 16

-- For each module in a tree, its text. A header, its source and its kernel are one module.
local function modules_in(root, folder, found)
    for _, name in ipairs(files.list(root .. folder, "")) do
        local path = folder .. name
        if lfs.attributes(root .. path, "mode") == "directory" then
            modules_in(root, path .. "/", found)
        elseif name:find "%.[ch]$" or name:find "%.lua$" then
            local module = path:match "^[^.]*"
            found[module] = (found[module] or "") .. files.read(root .. path)
        end
    end
    return found
end

local engine = modules_in(support.home .. "/engine/", "", {})
local lua = modules_in(support.home .. "/lua/", "", {})

local function includes(module)
    return engine[module]:gmatch '#include "([%w_/]*)%.h"'
end

local function requires(module)
    local next_name = lua[module]:gmatch 'require ?%(?"(flathist[%w_.]*%w)"'
    return function()
        local name = next_name()
        name = name and name:gsub("%.", "/")
        return name and (lua[name .. "/init"] and name .. "/init" or name)
    end
end

local function assert_no_circle(modules, uses)
    local state = {}
    local function visit(module, way)
        assert(state[module] ~= "open", "a circle: " .. way)
        if not state[module] and modules[module] then
            state[module] = "open"
            for other in uses(module) do
                visit(other ~= module and other or "", way .. " > " .. other)
            end
            state[module] = "done"
        end
    end
    for module in pairs(modules) do
        visit(module, module)
    end
end

describe("the design:", function()
    it("each folder of the engine uses only those above it in the manual", function()
        local rank = {}
        for position, folder in files.read(support.home .. "/docs/developing.md"):gmatch "()\n| `(%l+)` |" do
            rank[folder] = rank[folder] or position
        end
        for module in pairs(engine) do
            for other in includes(module) do
                assert(rank[other:match "%l+"] <= rank[module:match "%l+"], module .. " uses " .. other)
            end
        end
    end)

    it("no modules form a circle", function()
        assert_no_circle(engine, includes)
        assert_no_circle(lua, requires)
    end)

    it("no folder is crowded", function()
        for _, modules in ipairs { engine, lua } do
            local count = {}
            for module in pairs(modules) do
                local folder = module:match "(.*)/"
                count[folder] = (count[folder] or 0) + 1
                assert(count[folder] <= MOST_MODULES, folder)
            end
        end
    end)

    it("no code asks for a kind of spin, couplings or axis", function()
        for module, text in pairs(engine) do
            for kind in
                ("POTTS VECTOR NEMATIC NEAREST LONG_RANGE GRAPH BY_ENERGY BY_COARSE_ENERGY"):gmatch "%S+"
            do
                assert(not text:find("[=!]= FH_" .. kind .. "%f[^%u_]"), module .. " asks for " .. kind)
            end
        end
    end)

    it("the manual lists the code of every warning", function()
        local manual, count = files.read(support.home .. "/docs/method.md"), 0
        for module, text in pairs(lua) do
            for _, call in ipairs { "warnings%.ad[dvise]+", "ask_for_trips", "check_coverage" } do
                for code in text:gmatch(call .. '%([%s%w_,]*"([%l_]+)"') do
                    assert(
                        manual:find("`" .. code .. "`", 1, true),
                        ("%s has the code %s"):format(module, code)
                    )
                    count = count + 1
                end
            end
        end
        assert.is_true(count > 20)
    end)
end)

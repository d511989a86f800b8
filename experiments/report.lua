-- results/REPORT.md: every comparison with the paper, from stored data.
local fh = require "flathist"
local files = require "flathist.files"
local replay = require "flathist.runs.replay"
local settings = require "flathist.settings"

local replays, missing = {}, {}
for _, entry in ipairs(require "flathist.catalogue") do
    local found = replay.best(entry.name)
    table.insert(
        found and replays or missing,
        found and setmetatable(found, { __index = entry }) or entry.name
    )
end

local function picture_of(source, figure)
    local shipped = ("%s/reference/%s.png"):format(settings.plots, figure.name)
    if source.shipped and files.exists(shipped) then
        return "../" .. shipped
    end
    fh.plot(figure)
    return ("../%s/%s.png"):format(settings.plots, figure.name)
end

local path = settings.results .. "/REPORT.md"
files.write(path, require("flathist.report").compose(replays, missing, picture_of))
io.stdout:write("Wrote ", path, "\n")

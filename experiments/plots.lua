-- Redraws every figure from stored data: the user's own, or else the shipped.
local fh = require "flathist"
local replay = require "flathist.runs.replay"

for _, entry in ipairs(require "flathist.catalogue") do
    local found = replay.best(entry.name)
    if not found then
        io.stdout:write(("There are no data for %s: run `make %s`.\n"):format(entry.name, entry.name))
    end
    fh.map(found and found.figures or {}, fh.plot)
end

-- For maintainers: copies each experiment that is complete in the paper profile to results/reference and
-- plots/reference. Runs go without their walkers, and replace only shorter ones. Figures that are there stay.
local fh = require "flathist"
local files = require "flathist.files"
local replay = require "flathist.replay"
local settings = require "flathist.settings"

local results, plots = settings.results, settings.plots
for _, entry in ipairs(require "flathist.catalogue") do
    local own = not replay.from(entry.name, "paper", results .. "/reference")
        and replay.from(entry.name, "paper", results)
    for path in pairs(own and own.files or {}) do
        local copy = results .. "/reference" .. path:sub(#results + 1)
        files.make_folders(copy)
        if not path:find "%.h5$" then
            files.write(copy, files.read(path))
        elseif not files.exists(copy) or fh.open(copy).sweeps_done < fh.open(path).sweeps_done then
            fh.open(path).stored:export(copy)
        end
    end

    local shipped = replay.from(entry.name, "paper", results .. "/reference") or { tables = {}, figures = {} }
    settings.results, settings.plots = results .. "/reference", plots .. "/reference"
    fh.map(shipped.tables, fh.table)
    for _, figure in ipairs(shipped.figures) do
        if not files.exists(("%s/%s.png"):format(settings.plots, figure.name)) then
            fh.plot(figure)
        end
    end
    settings.results, settings.plots = results, plots
end

-- For maintainers: copies each experiment that is complete in the paper profile to results/reference and
-- plots/reference. Runs go without their walkers, and replace only shorter ones. Figures that are there stay.
-- Data that no experiment reads any more are removed.
local fh = require "flathist"
local files = require "flathist.files"
local replay = require "flathist.runs.replay"
local saving = require "flathist.runs.saving"
local settings = require "flathist.settings"

local results, plots = settings.results, settings.plots
local in_use, complete = {}, true
for _, entry in ipairs(require "flathist.catalogue") do
    local own = not replay.from(entry.name, "paper", results .. "/reference")
        and replay.from(entry.name, "paper", results)
    for path in pairs(own and own.files or {}) do
        local copy = results .. "/reference" .. path:sub(#results + 1)
        files.make_folders(copy)
        if not path:find "%.h5$" then
            files.write(copy, files.read(path))
        elseif not files.exists(copy) or fh.open(copy).sweeps_done < fh.open(path).sweeps_done then
            saving.export(fh.open(path).stored, copy)
        end
    end

    local shipped = replay.from(entry.name, "paper", results .. "/reference")
    complete = complete and shipped ~= nil
    shipped = shipped or { tables = {}, figures = {}, files = {} }
    for path in pairs(shipped.files) do
        in_use[path] = true
    end
    for _, spec in ipairs(shipped.tables) do
        require("flathist.output.tables").save(spec, results .. "/reference")
    end
    settings.plots = plots .. "/reference"
    for _, figure in ipairs(shipped.figures) do
        if not files.exists(("%s/%s.png"):format(settings.plots, figure.name)) then
            fh.plot(figure)
        end
    end
    settings.plots = plots
end

-- An experiment that lacks some of its data has not said which others it needs.
for suffix, folder in pairs(complete and { [".h5"] = "/reference/runs/", [".json"] = "/reference/" } or {}) do
    for _, name in ipairs(files.list(results .. folder, suffix)) do
        if not in_use[results .. folder .. name] then
            assert(os.remove(results .. folder .. name))
        end
    end
end

-- Every table and figure of the paper, and then the report.
local catalogue = require "flathist.catalogue"
local fh = require "flathist"
local settings = require "flathist.settings"

local minutes = 0
for _, entry in ipairs(catalogue) do
    minutes = minutes + entry[settings.profile]
end
local cores = settings.cores()
io.stdout:write(
    ("The %s profile takes about %.0f minutes on %d cores with AVX-512, less what is stored already.\n"):format(
        settings.profile,
        minutes / cores,
        cores
    ),
    "It can be stopped at any time; the same command resumes.\n"
)

for _, entry in ipairs(catalogue) do
    fh.experiment(entry.name)
end
fh.experiment "report"

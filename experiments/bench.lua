-- The cost of each update, on both lattices. Run it on a quiet machine.
local fh = require "flathist"

require("flathist.studies.bench").report("bench", {
    { model = { q = 3, sigma = 0.5 }, sizes = { 16, 128, 1024, 65536 } },
    { model = { q = 6, sigma = 0.9 }, sizes = { 16, 128, 1024, 65536 } },
    { model = { q = 7, lattice = "square" }, sizes = { 8, 16, 32, 256 } },
}, 16)

local cases, long = {}, { 1024, 16384, 65536 } -- six states take minutes to learn on the longer chains
for _, chain in ipairs { { q = 3, sigma = 0.5 }, { q = 6, sigma = 0.9 } } do
    table.insert(cases, { q = chain.q, sigma = chain.sigma, size = 1024, update = "single" })
    for _, size in ipairs(chain.q == 3 and long or fh.by_profile { quick = { 1024 }, paper = long }) do
        table.insert(cases, { q = chain.q, sigma = chain.sigma, size = size, update = "cluster" })
    end
end
require("flathist.studies.textbook").report(cases)

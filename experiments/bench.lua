-- The cost of each update, on both lattices. Run it on a quiet machine.
require("flathist.studies.bench").report("bench", {
    { model = { q = 3, sigma = 0.5 }, sizes = { 16, 128, 1024, 65536 } },
    { model = { q = 6, sigma = 0.9 }, sizes = { 16, 128, 1024, 65536 } },
    { model = { q = 7, lattice = "square" }, sizes = { 8, 16, 32, 256 } },
}, 16)

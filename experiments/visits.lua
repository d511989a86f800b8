-- A test of Figs. 8 and 9: both readings of a visit, equal sweeps, and four times the seeds.
local fh = require "flathist"
local lone = require "flathist.studies.lone_walks"
local study = require "flathist.studies.wang_landau"

local cluster = study.lone_scatter "cluster"
local sheet = fh.sheet(
    "visits",
    "The errors of SSU over those of CU after Wang-Landau, for q = 6, σ = 0.9 and L = 512",
    "SSU | a stage ends | its sweeps over CU's | ln n(E) at ln f = 0.04 | ln n(E) at the end"
        .. " | C_{v} | the variance of C_{v}"
)
local gains, drops = {}, {}
for _, kind in ipairs { "sweeps", "attempts" } do
    for _, lengths in ipairs { false, cluster.lengths } do
        local single = study.lone_scatter(kind, lengths or nil)
        local heat = single.heat / cluster.heat
        local row = sheet:row(
            lone.NAMES[kind]:gsub("SSU, ", ""),
            lengths and "after CU's sweeps" or "when flat",
            lengths and 1 or single.sweeps / cluster.sweeps,
            single.coarse / cluster.coarse,
            single.fine / cluster.fine,
            heat,
            heat ^ 2
        )
        table.insert(gains, heat)
        table.insert(drops, row[4] / row[5])
    end
end
local text =
    [[Each row rests on %d seeds of either update, on 128 bins, down to ln f = %.2g. CU takes %s sweeps, and leaves
    errors of %s in ln n(E) and %s%% in C_{v}.]]
sheet:note(text, #cluster.lengths[1], study.fine_ln_f(), cluster.sweeps, cluster.fine, 100 * cluster.heat)
sheet:write()
fh.conclude {
    [[With a visit at each sweep CU lowers the error of C_{v} by %s, or by %s at equal sweeps. With one at each
        attempt the factors are %s and %s.]],
    gains[1],
    gains[2],
    gains[3],
    gains[4],
    differences = {
        { of = "fig8", subject = "a larger gain at a larger ln f", "TODO %s %s %s %s", table.unpack(drops) },
        { of = "fig9", subject = "the gain of nearly ten", "TODO" },
    },
}

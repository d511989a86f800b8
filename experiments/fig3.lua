-- Fig. 3: the effective autocorrelation time against the temperature. The runs are those of Table II.
local fh = require "flathist"
local study = require "flathist.studies.effective_times"
local paper, size = fh.paper.table2, study.CURVE_SIZE

local figure = {
    name = "fig3",
    title = "q = 6, σ = 0.9, L = " .. size,
    x = { label = "T" },
    y = { label = fh.math "τ_{eff} (sweeps)", log = true },
    caption = fh.math [[τ_{eff} of the energy against the temperature, for q = 6, σ = 0.9 and L = 512. The bands are
        one standard error wide on either side. Open symbols are from the paper's Table II, and the dotted line is
        T_{c}(C_{v}).]],
}
local claims, tc = {}, nil
for _, update in ipairs { "single", "cluster" } do
    local name, colour = fh.update_name[update], fh.update_colour[update]
    local row = fh.within(
        fh.points(study.rows("full")[update], "size", function(each)
            return each
        end),
        size,
        size
    )[1][2]
    for _, edge in ipairs { row.curve[1], row.curve[#row.curve] } do
        local text = fh.math("%s: τ_{eff} at T_{c}(C_{v}), over that at T = %.3f", name, edge[1])
        table.insert(claims, fh.claim.above(text, 1, row.tau_eff / edge[2]))
    end
    local theirs = { { paper.tc_cv[size], paper[update][size] } }
    table.insert(figure, { points = row.curve, label = name, colour = colour, style = "band" })
    table.insert(figure, { points = theirs, label = name .. ", paper", colour = colour, style = "open" })
    tc = row.tc
end
table.insert(figure, { x = tc })
fh.claims("fig3", fh.math "Fig. 3: τ_{eff} has a peak at the transition", claims)
fh.conclude {
    "At the transition τ_{eff} is %s and %s times that at 5%% lower and higher T for SSU, and %s and %s times for CU.",
    claims[1][3],
    claims[2][3],
    claims[3][3],
    claims[4][3],
}
fh.plot(figure)

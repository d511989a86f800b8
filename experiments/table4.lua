-- Table IV: the peaks of C_v and chi of the three-state chain, at each size.
local fh = require "flathist"
local study = require "flathist.studies.three_states"

local FIELDS = { "tc_cv", "cv_max", "tc_chi", "chi_max" }
local clusters, singles = study.cluster(0.5), study.single()
local again = { cluster = study.second_seed "cluster", single = study.second_seed "single" }
local largest, agreeing, repeats = clusters[#clusters], 0, {}

local sheet = fh.sheet(
    "table4",
    "Table IV: the peaks of the chain with q = 3 and σ = 0.5",
    "quantity | update | L | ours | second seed | paper | distance | verdict"
)
for _, field in ipairs(FIELDS) do
    for _, run in ipairs(fh.join(clusters, singles)) do
        local theirs, second =
            fh.paper.table4[run.update][field][run.size], again[run.update]:where({ size = run.size })[1]
        local distance, word = fh.verdict.value(run[field], theirs)
        local name, update = fh.math(study.NAMES[field]), fh.update_name[run.update]
        sheet:row(name, update, run.size, run[field], second and second[field], theirs, distance, word)
        agreeing = agreeing + (word == "agrees" and 1 or 0)
        repeats[#repeats + 1] = second and math.abs((fh.verdict.value(run[field], second[field])))
    end
end

local alike, furthest = study.alike(singles, clusters, FIELDS)
local text = "CU and SSU agree, the furthest of %d pairs being %.1f standard errors apart"
sheet:claim(alike, text, #singles * #FIELDS, furthest)
local sharp = fh.verdict.less(math.max(largest.tc_cv.error, largest.tc_chi.error), 5e-5)
sheet:claim(
    sharp,
    "At L = %d, from %d round trips, T_{c} is good to the fifth digit",
    largest.size,
    largest.round_trips
)
text =
    [[The distance is in standard errors, and is that of the first seed. The second is run at every size that is cheap,
    as a check of our errors. The furthest of its %d values lies %.1f errors from the first.]]
sheet:note(text, #repeats, math.max(table.unpack(repeats)))
sheet:write(clusters, singles)

fh.conclude {
    "%d of the %d peak heights and temperatures agree; T_{c}(C_{v}) at L = %d is %s, and %s in the paper.",
    agreeing,
    #sheet.rows,
    largest.size,
    largest.tc_cv,
    fh.paper.table4.cluster.tc_cv[largest.size],
    quotes = { peaks = #sheet.rows, peaks_agreeing = agreeing },
}
fh.experiment "fig10"

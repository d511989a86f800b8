-- Table V: the transition temperature of the infinite three-state chain, from fits T_c + a/L.
local fh = require "flathist"
local study = require "flathist.studies.three_states"
local paper = fh.paper.three_states

local runs, claims = { cluster = study.cluster(0.5), single = study.single() }, {}
local sheet = fh.sheet(
    "table5",
    "Table V: T_{c}(∞) of the chain with q = 3 and σ = 0.5",
    "from | update | L | ours | χ²/dof | second seed | paper | distance | verdict"
)
sheet:note(fh.by_profile {
    quick = "The ranges are the paper's, and the quick profile does not reach across all of them.",
    paper = "The ranges are the paper's. The second seed is that of Table IV, and enters no verdict.",
})
local failing = 0
for _, theirs in ipairs(fh.paper.table5) do
    local field, from, to, update = theirs.field, theirs.from, theirs.to, theirs.update
    local name, range = study.NAMES[field], ("%d..%d"):format(from, to)
    local ours, fit = study.extrapolation(runs[update], field, from, to)
    local second = study.extrapolation(study.second_seed(update), field, from, to)
    local distance, word = fh.verdict.value(ours, theirs.value), fh.verdict.fitted(ours, theirs.value, fit)
    sheet:row(
        fh.math(name),
        fh.update_name[update],
        range,
        ours,
        fh.fit.quality(fit),
        second,
        theirs.value,
        distance,
        word
    )
    failing = failing + (fh.verdict.fits(fit) == "fails" and 1 or 0)
    claims[#claims + 1] = theirs.straight
        and {
            fh.math("χ²/dof of %s over %s", name, range),
            "a line",
            fh.fit.quality(fit),
            fh.verdict.fits(fit),
        }
end
sheet:write()

local largest = runs.cluster[#runs.cluster].size
local limit = study.extrapolation(runs.cluster, "tc_cv", largest // 4, largest)
for _, earlier in ipairs(fh.paper.table5_earlier) do -- these are not the paper's results, and get no verdict
    table.insert(claims, { table.unpack(fh.claim[earlier[3]](earlier[1], earlier[2], limit), 1, 3) })
end
table.insert(
    claims,
    fh.claim.rough("percent above Monroe's", paper.percent_above_monroe, 100 * (limit / paper.monroe - 1))
)
local title = "Table V: the straight lines, and the limit of our three largest sizes against earlier work"
fh.claims("table5-claims", title, claims)

local first = fh.paper.table5[1]
local points = study.by_size(runs.cluster, first.field, first.from, first.to)
local quoted = fh.within(fh.paper.points(fh.paper.table4.cluster[first.field]), first.from, first.to)
local their_fit = fh.fit.series(quoted, { 0, -1 })
fh.conclude {
    "The law T_{c} + a/L fails in %d of the %d ranges. Our three largest sizes give %s by it, and the paper's %s.",
    failing,
    #sheet.rows,
    limit,
    fh.paper.table5[4].value,
    differences = {
        {
            subject = "the straight lines in 1/L",
            ending = "refuted",
            shown = fh.verdict.fits(fh.fit.series(points, { 0, -1 })) == "fails",
            so = [[So these limits depend on how the points are weighted, and their errors are too small. Longer
                chains give a better one.]],
            [[The points curve: the law fails in %d of the %d ranges. Over L = %d to %d even the paper's own
            T_{c}(C_{v}) has χ²/dof = %s, and gives %s when weighted by its errors. Its quoted %s is what equal
            weights give, %s from its points and %s from ours.]],
            failing,
            #sheet.rows,
            first.from,
            first.to,
            fh.fit.quality(their_fit),
            their_fit[1],
            first.value,
            study.unweighted_limit(quoted),
            study.unweighted_limit(points),
        },
    },
}
fh.experiment "fig11"

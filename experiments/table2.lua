-- Table II: effective autocorrelation times of the six-state chain, on the full window.
local fh = require "flathist"
local scaling = require "flathist.studies.scaling"
local settings = require "flathist.settings"
local study = require "flathist.studies.effective_times"
local paper = fh.paper.table2

local rows, runs = study.rows "full"
local times, auto = study.times "full", fh.by_profile { quick = false, paper = true } and study.times "auto"

local sheet = fh.sheet(
    "table2",
    "Table II: τ_{eff} in sweeps at T_{c}(C_{v}), for the chain with q = 6 and σ = 0.9",
    "update | L | T_{c}(C_{v}) | τ_{eff} | paper | ratio | verdict" .. (auto and " | auto window" or "")
)
local z, comparable, agreeing = {}, {}, 0
for _, update in ipairs(scaling.UPDATES) do
    local name = fh.update_name[update]
    comparable[update] = 0
    for i, row in ipairs(rows[update]) do
        local ratio, own = fh.verdict.quoted(row.tau_eff, paper[update][row.size])
        sheet:row(
            name,
            row.size,
            row.tc,
            row.tau_eff,
            paper[update][row.size],
            ratio,
            own,
            auto and auto[update][i][2]
        )
        comparable[update] = comparable[update] + (own == "comparable" and 1 or 0)
    end
    local theirs = paper.exponent[update]
    local exponent, word = scaling.exponent(times[update], theirs)
    z[update] = exponent
    sheet:row(
        name,
        "z",
        false,
        z[update],
        theirs,
        z[update] / theirs,
        word,
        auto and fh.fit.exponent(auto[update])
    )
    agreeing = agreeing + (word == "agrees" and 1 or 0)
end

local tc, theirs = fh.within(fh.points(rows.cluster, "size", "tc"), 512, 512)[1][2], paper.tc_cv[512]
sheet.claims = scaling.claims(times)
sheet:claim(fh.verdict.word(tc, theirs), "T_{c}(C_{v}) at L = 512 is %s, and %s in the paper", tc, theirs)
sheet:note(
    "Both updates use the same weights, on the full window, which is our reading of the paper. %s",
    auto and "Each time is a mean over the weights of eight seeds, or of four for the default window."
        or "These are the weights of one seed; PROFILE=paper averages over eight."
)
sheet:note "The paper gives its times with no error, so a time is comparable within a factor of 1.5."
sheet:write(runs)

local single, cluster =
    scaling.ratios(times.single, paper.single), scaling.ratios(times.cluster, paper.cluster)
fh.conclude {
    "Our SSU times are %s, and our CU times %s.",
    single,
    cluster,
    quotes = {
        z_single = z.single,
        z_cluster = z.cluster,
        paper_z_single = paper.exponent.single,
        paper_z_cluster = paper.exponent.cluster,
        single_times = single,
        cluster_times = cluster,
    },
    differences = {
        auto
            and {
                subject = "the errors of the times",
                ending = "mended",
                [[A time depends on the weights, which the error of a single run leaves out. The times of eight seeds
            scatter by %s times their own errors with CU, and by %s with SSU. Tables I to III and Fig. 16 average over
            seeds, and take the larger of the two errors.]],
                study.scatter_of_seeds(rows.cluster),
                study.scatter_of_seeds(rows.single),
            },
    },
}
fh.experiment "fig3"
fh.experiment "fig4"

local function how_many(count, of)
    return count == of and (of == 2 and "both" or "all " .. of)
        or count == 0 and "none"
        or count .. " of the " .. of
end
if not settings.replay then
    local sizes = #study.SIZES
    io.stdout:write(
        ("\nOf the paper's Table II, %s single-spin times reproduce, and %s exponents.\n"):format(
            how_many(comparable.single, sizes):gsub("none", "no"),
            how_many(agreeing, 2):gsub("none", "no")
        ),
        ("Of its cluster times %s do: ours are %s (see results/REPORT.md).\n"):format(
            how_many(comparable.cluster, sizes),
            cluster
        )
    )
end

-- Fig. 1: the acceptance rate of the cluster update against the energy.
local fh = require "flathist"
local paper = fh.paper.fig1

local runs = fh.simulate {
    q = 6,
    sigma = 0.7,
    size = 1024,
    { update = "cluster", sweeps = fh.by_profile { quick = 2e6, paper = 1e7 } },
    { update = "single", round_trips = 25 },
}
local cluster, single = table.unpack(runs)
local ordered, disordered = cluster.energy_ordered.value, cluster.energy_disordered.value

local function acceptance(run, from, to)
    return fh.mean_of(fh.within(run:profile "acceptance", from, to))
end
local ours, theirs = acceptance(cluster, ordered, disordered), acceptance(single, ordered, disordered)
local below, above = acceptance(cluster, -math.huge, ordered), acceptance(cluster, disordered, 0)
fh.claims("fig1", "Fig. 1: acceptance, for q = 6, σ = 0.7 and L = 1024", {
    fh.claim.above("CU between the peaks", paper.cluster_at_least, ours),
    fh.claim.rough("SSU between the peaks", paper.single, theirs),
    fh.claim.rough("CU over SSU", paper.gain, ours / theirs),
    fh.claim.above("CU between the peaks, over CU at lower energies", 1, ours / below),
    fh.claim.above("CU at lower energies, over CU at higher ones", 1, below / above),
}, { runs = runs })
fh.conclude {
    "Between the peaks CU accepts %s of its moves and SSU %s; the paper has over %g and about %g.",
    ours,
    theirs,
    paper.cluster_at_least,
    paper.single,
}

fh.plot {
    name = "fig1",
    title = "q = 6, σ = 0.7, L = 1024",
    x = { label = "E/L" },
    y = { label = "acceptance rate", from = 0, to = 1.05 },
    y2 = { label = "β(E)" },
    legend = "below",
    caption = [[The share of moves that each update accepts, against the energy per spin. The dashed curve is the β(E)
        that sets the bonds, against the right axis. The dotted lines mark the two peaks of P(E).]],
    { points = cluster:profile "acceptance", label = "CU", colour = fh.update_colour.cluster },
    { points = single:profile "acceptance", label = "SSU", colour = fh.update_colour.single },
    { points = cluster:bond_beta(), label = "β(E)", style = "dashed", right = true },
    { x = ordered, label = "peaks" },
    { x = disordered },
}

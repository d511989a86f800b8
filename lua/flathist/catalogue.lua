-- The experiments of the report, in the paper's order. The costs are rough CPU minutes on one AVX-512 core,
-- less those of runs that an earlier entry has made.

---@class flathist.Entry
---@field name string
---@field title string its place in the paper
---@field subject string?
---@field section string
---@field kind "test"|"own"|nil a test of a difference, or a study beyond the paper; by default it is the paper's
---@field shows string? for a figure, the table whose numbers it draws
---@field quick number
---@field paper number

-- Name, title, subject, and the quick and the paper's cost.
-- stylua: ignore
local SECTIONS = {
    { "Sec. IV A. Acceptance rates",
        { "acceptance", "Sec. IV A", "the formula for the acceptance rate", 0.3, 1.5 },
        { "fig1", "Fig. 1", "the acceptance rate against the energy", 1, 1.5 } },
    { "Sec. IV B. Dynamics",
        { "table1", "Table I", "the exponents of the tunneling time", 25, 85 },
        { "fig2", "Fig. 2", "tunneling times", 0, 0, shows = "table1" },
        { "table2", "Table II", "effective autocorrelation times", 2.2, 24 },
        { "fig3", "Fig. 3", "τ_{eff} against the temperature", 0, 0 },
        { "fig4", "Fig. 4", "τ_{eff} against the size", 0, 0, shows = "table2" },
        { "learned_weights", "Table II with Wang-Landau's weights", nil, 2, 10, kind = "test" },
        { "literal_times", "Table II by the paper's procedure", nil, 1, 15, kind = "test" },
        { "table3", "Table III", "equilibrium times", 12, 36 },
        { "fig5", "Fig. 5", "the approach to equilibrium", 0, 0, shows = "table3" },
        { "fig6", "Fig. 6", "τ_{eq} against the size", 0, 0, shows = "table3" } },
    { "Sec. IV C. CPU time",
        { "fig7", "Fig. 7", "the cost of a sweep", 2, 4 } },
    { "Sec. V. The square lattice",
        { "potts2d", "Sec. V", "transition temperatures and the tension", 6, 200 },
        { "ten_states", "Ten states at L = 128, with more seeds", nil, 3, 30, kind = "test" } },
    { "Sec. VI A. The error of the density of states",
        { "fig8", "Fig. 8", "the error of ln n(E)", 5, 11 },
        { "fig9", "Fig. 9", "the error of C_{v}", 0, 0 },
        { "visits", "Figs. 8 and 9 with both readings of a visit", nil, 3, 13, kind = "test" } },
    { "Sec. VI B. The three-state chain",
        { "table4", "Table IV", "the peaks of C_{v} and χ", 8, 155 },
        { "table4_checks", "Table IV at L = 128 and 32768", nil, 3, 26, kind = "test" },
        { "fig10", "Fig. 10", "the specific heat", 0, 0, shows = "table4" },
        { "table5", "Table V", "the infinite chain", 0, 0 },
        { "fig11", "Fig. 11", "the transition temperatures against 1/L", 0, 0, shows = "table5" },
        { "fig12", "Fig. 12", "the Binder cumulant and the crossover", 3, 13 },
        { "fig13", "Fig. 13", "the free energy against the energy", 0, 0 },
        { "fig14", "Fig. 14", "the interface free energy", 1, 3 } },
    { "Sec. VII. Estimating β(E)",
        { "fig15", "Fig. 15", "β(E) from a spline", 1, 1.5 },
        { "fig16", "Fig. 16", "the cost of a poor β(E)", 2, 4 },
        { "fig17", "Fig. 17", "β(E) from the transition matrix", 0.3, 0.3 },
        { "fig18", "Fig. 18", "the predictor", 5, 7 } },
    { "Beyond the paper",
        { "beyond", "Longer chains", nil, 1, 500, kind = "own" },
        { "many_windows", "Longer chains: one window against 32", nil, 1, 25, kind = "test" },
        { "nematic", "The nematic", nil, 4, 8, kind = "own" },
        { "vector_chain", "The XY chain", nil, 1, 4, kind = "own" },
        { "vector_cubic", "Cubic XY and Heisenberg", nil, 1.5, 6, kind = "own" },
        { "field", "The three-state chain in a field", nil, 1.5, 12, kind = "own" },
        { "domain_walls", "Walls between ordered domains", nil, 1, 17, kind = "own" },
        { "methods", "The rival methods", nil, 8, 90, kind = "own" } },
}

---@type flathist.Entry[]
local catalogue = {}
for _, section in ipairs(SECTIONS) do
    for _, row in ipairs { table.unpack(section, 2) } do
        local entry = { section = section[1], kind = row.kind, shows = row.shows }
        entry.name, entry.title, entry.subject, entry.quick, entry.paper = table.unpack(row, 1, 5)
        table.insert(catalogue, entry)
    end
end

return catalogue

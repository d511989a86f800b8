-- Counts the verdicts of the report. Only the paper's own experiments count for or against it.

---@class flathist.Tally
---@field strict integer agree in standard errors
---@field rough integer agree within a factor of 1.5
---@field open integer
---@field against integer
---@field all integer

-- Any other verdict is against.
local KINDS = {
    agrees = "strict",
    holds = "strict",
    comparable = "rough",
    undecided = "open",
    ["poor fit"] = "open",
    ["not measured"] = "open",
}

local tally = {}

---@param verdicts string[]
---@return flathist.Tally
function tally.of(verdicts)
    local counts = { strict = 0, rough = 0, open = 0, against = 0, all = #verdicts }
    for _, verdict in ipairs(verdicts) do
        local kind = KINDS[verdict] or "against"
        counts[kind] = counts[kind] + 1
    end
    return counts
end

--- In an experiment of the paper's, a table's claims and its first column of verdicts are on the paper. All others
--- are on exact or published values. A test of a difference only looks into verdicts that are counted elsewhere.
---@param replays flathist.Replay[]
---@return string[] on_paper
---@return string[] on_others
function tally.verdicts(replays)
    local on_paper, on_others = {}, {}
    for _, replay in ipairs(replays) do
        for _, spec in ipairs(replay.kind ~= "test" and replay.tables or {}) do
            local list = replay.kind == "own" and on_others or on_paper
            for _, claim in ipairs(spec.claims or {}) do
                list[#list + 1] = claim[2]
            end
            for c, column in ipairs(spec.columns) do
                for _, row in ipairs(column == "verdict" and spec.rows or {}) do
                    list[#list + 1] = row[c] or nil
                end
                list = column == "verdict" and on_others or list
            end
        end
    end
    return on_paper, on_others
end

return tally

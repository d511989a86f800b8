-- results/REPORT.md, from replays of the experiments.
local tables = require "flathist.tables"
local text = require "flathist.text"

local AGREES = { agrees = true, holds = true, comparable = true }
local OPEN = { undecided = true, ["not measured"] = true }

local report = {}

-- Calls `visit` with each verdict on the paper, and the cells that lead up to it.
local function each_verdict(spec, visit)
    local column
    for c = #spec.columns, 1, -1 do
        column = spec.columns[c] == "verdict" and c or column
    end
    for _, row in ipairs(column and spec.rows or {}) do
        local cells = {}
        for c = 1, column - 1 do
            cells[#cells + 1] = row[c]
                    and ("%s %s"):format(text.markdown(spec.columns[c]), text.markdown(row[c]))
                or nil
        end
        if row[column] then
            visit(row[column], table.concat(cells, "; "))
        end
    end
    for _, claim in ipairs(spec.claims or {}) do
        visit(claim[2], text.markdown(claim[1]))
    end
end

local function overview(replays, missing)
    local agree, differ, open = 0, {}, 0
    for _, replay in ipairs(replays) do
        for _, spec in ipairs(replay.tables) do
            each_verdict(spec, function(verdict, what)
                if AGREES[verdict] then
                    agree = agree + 1
                elseif OPEN[verdict] then
                    open = open + 1
                else
                    table.insert(
                        differ,
                        ("- [%s](#%s), **%s**: %s"):format(replay.name, replay.name, verdict, what)
                    )
                end
            end)
        end
    end
    return {
        "# flathist against Reynal and Diep (2005)",
        ("Of %d comparisons, %d agree with the paper, %d do not, and %d are undecided or not measured."):format(
            agree + #differ + open,
            agree,
            #differ,
            open
        ),
        #missing > 0 and ("**There are no data yet for %s.** `make NAME` makes them."):format(
            table.concat(missing, ", ")
        ) or "Every experiment has data.",
        "A value agrees within three combined standard errors, and a time or a rough figure within a factor of 1.5. "
            .. "`make report` writes this page.",
        "## Those that do not agree",
        #differ > 0 and table.concat(differ, "\n") or "None.",
    }
end

local function origin(replay)
    local seconds = 0
    for _, cost in pairs(replay.files) do
        seconds = seconds + cost
    end
    return ("From %s data, %s. They took %.1f CPU minutes, runs shared with other experiments included."):format(
        replay.shipped and "the shipped" or "local",
        replay.profile == "paper" and "in the paper profile"
            or "**in the quick profile, below the paper's sizes or statistics**",
        seconds / 60
    )
end

---@param replays flathist.Replay[]
---@param missing string[] the experiments without data
---@param picture_of fun(replay: flathist.Replay, figure: flathist.Figure): string its path from results/
---@return string markdown
function report.compose(replays, missing, picture_of)
    local parts = overview(replays, missing)
    for _, replay in ipairs(replays) do
        table.insert(parts, "## " .. replay.name)
        table.insert(parts, origin(replay))
        for _, spec in ipairs(replay.tables) do
            table.insert(parts, (tables.markdown(spec):gsub("\n$", "")))
        end
        for _, figure in ipairs(replay.figures) do
            table.insert(parts, ("![%s](%s)"):format(figure.name, picture_of(replay, figure)))
        end
    end
    return table.concat(parts, "\n\n") .. "\n"
end

return report

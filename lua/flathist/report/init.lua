-- results/REPORT.md, from replays of the experiments: an abstract, an overview, the differences, and then the details.
local failure = require "flathist.failure"
local prose = require "flathist.report.prose"
local settings = require "flathist.settings"
local tables = require "flathist.output.tables"
local tally = require "flathist.report.tally"
local text = require "flathist.output.text"

---@alias flathist.Ending "mended"|"refuted"|"open"

---@class flathist.Difference as an experiment gives it. Its unnamed entries are the evidence, as for `fh.math`.
---@field subject string a few words, such as "the cluster times"
---@field of string? the experiment in which it shows, if that is another
---@field ending flathist.Ending?
---@field shown boolean? false if the data do not bear that ending out, which leaves the difference open
---@field so string? what follows from the evidence, if they do

---@class flathist.Conclusion
---@field sentence flathist.Math for the overview
---@field differences { subject: string, of: string, ending: flathist.Ending, text: flathist.Math }[]
---@field verdicts string[]? of a figure, in place of those of a table
---@field quotes table<string, any> figures for the abstract

local ENDINGS =
    { mended = "Our fault, now mended", refuted = "The paper's figure cannot hold", open = "Open" }
local MOST_VALUES = 30

local report = {}

local function formatted(entries)
    return text.math(table.unpack(entries, 1, MOST_VALUES))
end

-- Only the paper's statistics can settle a difference.
local function settled(difference)
    failure.check_keys(difference, { "subject", "of", "ending", "shown", "so" }, "a difference")
    if not ENDINGS[difference.ending or "open"] then
        failure.bad_input("an ending is mended, refuted or open, not '%s'", tostring(difference.ending))
    end
    local shown = difference.shown ~= false and settings.profile == "paper"
    return {
        subject = difference.subject or "a finding",
        of = difference.of or settings.replay.name,
        ending = shown and difference.ending or "open",
        text = text.math(
            "%s %s",
            formatted(difference).source,
            shown and text.math(difference.so or "").source or ""
        ),
    }
end

--- Gives the report an experiment's result: a format and its values. A `finding` is an open difference.
---@param conclusion { [integer]: any, differences: (flathist.Difference|false)[]?, finding: any[]|false?,
---                    verdicts: string[]?, quotes: table? }
function report.conclude(conclusion)
    failure.check_keys(conclusion, { "differences", "finding", "verdicts", "quotes" }, "conclude")
    if settings.replay then
        local differences = { conclusion.finding and settled(conclusion.finding) or nil }
        for _, difference in ipairs(conclusion.differences or {}) do
            differences[#differences + 1] = difference and settled(difference) or nil
        end
        settings.replay.conclusion = {
            sentence = formatted(conclusion),
            differences = differences,
            verdicts = conclusion.verdicts,
            quotes = conclusion.quotes or {},
        }
    end
end

local function title_of(replay)
    return replay.title or replay.name
end

-- In the order of the experiments in which they show. Each gains its `number`, its `place` and its `source`.
local function differences_of(replays)
    local list, places = {}, {}
    for position, replay in ipairs(replays) do
        places[replay.name] = position
    end
    for position, source in ipairs(replays) do
        for _, difference in ipairs((source.conclusion or {}).differences or {}) do
            local place = places[difference.of] or position
            difference.source, difference.place, difference.rank =
                source, replays[place], 1000 * place + #list
            table.insert(list, difference)
        end
    end
    table.sort(list, function(a, b)
        return a.rank < b.rank
    end)
    for number, difference in ipairs(list) do
        difference.number = number
    end
    return list
end

local function outcome(replay, differences)
    if replay.kind then
        return replay.kind == "test" and "A test of a difference" or "Beyond the paper"
    end
    local shows = replay.shows or replay.name
    local counts, links = tally.of((replay.conclusion or {}).verdicts or (tally.verdicts { replay })), {}
    for _, difference in ipairs(differences) do
        local link = ("[%s](#difference-%d)"):format(
            text.markdown(text.math(difference.subject)),
            difference.number
        )
        links[#links + 1] = difference.of == shows and difference.ending ~= "mended" and link or nil
    end
    local met, exceptions = counts.strict + counts.rough, table.concat(links, "; ")
    if met == counts.all then
        return counts.all == 0 and "Nothing to compare"
            or counts.strict == 0 and "Reproduced roughly"
            or "Reproduced"
    elseif #links == 0 then
        return ("Not settled in %d of %d comparisons"):format(counts.all - met, counts.all)
    end
    return (2 * met >= counts.all and "Reproduced, but for " or "Not reproduced: ") .. exceptions
end

local function overview(replays, differences)
    local lines = { "| Paper | Outcome | In a sentence |", "|---|---|---|" }
    for _, replay in ipairs(replays) do
        local sentence = text.markdown((replay.conclusion or {}).sentence)
        table.insert(
            lines,
            ("| [%s](#%s) | %s | %s |"):format(
                title_of(replay),
                replay.name,
                outcome(replay, differences),
                sentence
            )
        )
    end
    local on_paper, on_others = tally.verdicts(replays)
    local paper, others = tally.of(on_paper), tally.of(on_others)
    return table.concat(lines, "\n"),
        (
            "Of %d comparisons with what the paper claims, %d agree in standard errors, %d only by the rough test, "
            .. "%d do not agree, and %d are undecided. Of %d with exact or published values, %d agree, %d do not, and "
            .. "%d are undecided."
        ):format(
            paper.all,
            paper.strict,
            paper.rough,
            paper.against,
            paper.open,
            others.all,
            others.strict + others.rough,
            others.against,
            others.open
        )
end

local function difference_in_words(difference)
    return ('<a id="difference-%d"></a>**%d. %s: %s.** *%s.* %s [Details](#%s).'):format(
        difference.number,
        difference.number,
        title_of(difference.place),
        text.markdown(text.math(difference.subject)),
        ENDINGS[difference.ending],
        text.markdown(difference.text):gsub(" $", ""),
        difference.source.name
    )
end

local function origin(replay)
    local seconds = 0
    for _, cost in pairs(replay.files) do
        seconds = seconds + cost
    end
    return ("`make %s`, from %s data %s, which took %s."):format(
        replay.name,
        replay.shipped and "the shipped" or "local",
        replay.profile == "paper" and "in the paper profile"
            or "**in the quick profile, below the paper's sizes or statistics**",
        seconds < 90 and "a CPU minute or less" or ("%.0f CPU minutes"):format(seconds / 60)
    )
end

local function add_details(replay, picture_of, parts)
    local heading = title_of(replay)
        .. (replay.subject and ": " .. text.markdown(text.math(replay.subject)) or "")
    table.insert(parts, ('<a id="%s"></a>\n\n### %s'):format(replay.name, heading))
    table.insert(parts, origin(replay))
    for _, spec in ipairs(replay.tables) do
        table.insert(parts, (tables.markdown(spec):gsub("\n$", "")))
    end
    for _, figure in ipairs(replay.figures) do
        table.insert(parts, ("![%s](%s)"):format(figure.name, picture_of(replay, figure)))
        parts[#parts + 1] = figure.caption
            and ("*%s*"):format((text.markdown(figure.caption):gsub("%s+", " ")))
    end
end

---@param replays flathist.Replay[]
---@param missing string[] the experiments without data
---@param picture_of fun(replay: flathist.Replay, figure: flathist.Figure): string its path from results/
---@return string markdown
function report.compose(replays, missing, picture_of)
    local differences, quotes = differences_of(replays), { mended = 0, refuted = 0, open = 0 }
    for _, replay in ipairs(replays) do
        for name, value in pairs((replay.conclusion or {}).quotes or {}) do
            quotes[name] = value
        end
    end
    for _, difference in ipairs(differences) do
        quotes[difference.ending] = quotes[difference.ending] + 1
    end
    local parts =
        { "# A reproduction of Reynal and Diep's fast flat-histogram method", prose.abstract(quotes) }
    parts[#parts + 1] = #missing > 0
            and ("**There are no data yet for %s.** `make NAME` makes them."):format(
                table.concat(missing, ", ")
            )
        or nil
    table.insert(parts, prose.PROCEDURE)
    table.insert(parts, table.concat({ "## What reproduces", overview(replays, differences) }, "\n\n"))
    table.insert(
        parts,
        #differences > 0 and "## The differences, and how each ends" or "There is no difference of note."
    )
    for _, difference in ipairs(differences) do
        table.insert(parts, difference_in_words(difference))
    end
    for i, replay in ipairs(replays) do
        if i == 1 or replay.section ~= replays[i - 1].section then
            table.insert(parts, "## " .. (replay.section or "The details"))
        end
        add_details(replay, picture_of, parts)
    end
    table.insert(parts, prose.REFERENCES)
    return table.concat(parts, "\n\n") .. "\n"
end

return report

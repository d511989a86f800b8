-- Tables: on the terminal, and as CSV, Markdown and LaTeX in the results folder.
local engine = require "flathist.engine"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"
local files = require "flathist.files"
local settings = require "flathist.settings"
local text = require "flathist.output.text"
local warnings = require "flathist.warnings"

---@class flathist.Table
---@field name string the files are results/NAME.csv, .md and .tex
---@field title string|flathist.Math
---@field columns (string|flathist.Math)[]
---@field rows any[][] cells are text, numbers or estimates; nil or false leaves one empty
---@field claims { [1]: string|flathist.Math, [2]: string }[]? statements, each with its verdict
---@field notes (string|flathist.Math)[]?
---@field runs flathist.Run[]? their warnings are added to the notes, and whether another build made them

local tables = {}

local function cells(row, count, format)
    local list = {}
    for c = 1, count do
        list[c] = row[c] and format(row[c]) or ""
    end
    return list
end

local function for_terminal(spec, notes)
    local count, widths = #spec.columns, {}
    local rows = { cells(spec.columns, count, text.plain), {} }
    for _, row in ipairs(spec.rows) do
        table.insert(rows, cells(row, count, text.plain))
    end
    for c = 1, count do
        for _, row in ipairs(rows) do
            widths[c] = math.max(widths[c] or 0, text.width(row[c] or ""))
        end
        rows[2][c] = ("-"):rep(widths[c])
    end
    local lines = { "", text.plain(spec.title), "" }
    for _, row in ipairs(rows) do
        for c = 1, count do
            row[c] = row[c] .. (" "):rep(widths[c] - text.width(row[c]))
        end
        table.insert(lines, (table.concat(row, "  "):gsub(" +$", "")))
    end
    for i, note in ipairs(notes) do
        table.insert(lines, (i == 1 and "\n" or "") .. text.wrapped(text.plain(note), 100))
    end
    return table.concat(lines, "\n") .. "\n"
end

-- A column that holds any estimate becomes two: values and errors.
local function for_csv(spec)
    local has_errors, header, lines = {}, {}, {}
    for c, column in ipairs(spec.columns) do
        for _, row in ipairs(spec.rows) do
            has_errors[c] = has_errors[c] or estimate.is(row[c])
        end
        table.insert(header, text.csv(column))
        header[#header + 1] = has_errors[c] and text.csv(text.plain(column) .. " error") or nil
    end
    for r, row in ipairs(spec.rows) do
        local fields = {}
        for c = 1, #spec.columns do
            local pair = estimate.is(row[c]) and row[c] or { value = row[c] }
            table.insert(fields, text.csv(pair.value))
            fields[#fields + 1] = has_errors[c] and text.csv(pair.error) or nil
        end
        lines[r] = table.concat(fields, ",") .. "\n"
    end
    return table.concat(header, ",") .. "\n" .. table.concat(lines)
end

local function for_markdown(spec, notes)
    local count = #spec.columns
    local function line(row)
        return "| " .. table.concat(cells(row, count, text.markdown), " | ") .. " |"
    end
    local lines =
        { "**" .. text.markdown(spec.title) .. "**", "", line(spec.columns), ("|---"):rep(count) .. "|" }
    for _, row in ipairs(spec.rows) do
        table.insert(lines, line(row))
    end
    for _, note in ipairs(notes) do
        table.insert(lines, "\n" .. text.markdown(note))
    end
    return table.concat(lines, "\n") .. "\n"
end

local function for_latex(spec, notes)
    local count = #spec.columns
    local function line(row)
        return table.concat(cells(row, count, text.latex), " & ") .. " \\\\"
    end
    local lines = {
        "\\begin{table}",
        "\\caption{" .. text.latex(spec.title) .. "}",
        "\\begin{tabular}{" .. ("l"):rep(count) .. "}",
        "\\hline",
        line(spec.columns),
        "\\hline",
    }
    for _, row in ipairs(spec.rows) do
        table.insert(lines, line(row))
    end
    table.insert(lines, "\\hline\n\\end{tabular}")
    for _, note in ipairs(notes) do
        table.insert(lines, "\\par{\\footnotesize " .. text.latex(note) .. "}")
    end
    return table.concat(lines, "\n") .. "\n\\end{table}\n"
end

local function notes_of(spec)
    local notes = {}
    for i, claim in ipairs(spec.claims or {}) do
        notes[i] = text.followed_by(claim[1], (": %s."):format(claim[2]))
    end
    for _, note in ipairs(spec.notes or {}) do
        table.insert(notes, note)
    end
    local names = {}
    for i, run in ipairs(spec.runs or {}) do
        names[i] = ("(%s)"):format(run.label)
    end
    for _, warning in ipairs(warnings.pooled(spec.runs or {}, names).warnings) do
        table.insert(notes, ("Not reliable %s."):format(warning))
    end
    return notes
end

---@param spec flathist.Table
---@return string
function tables.markdown(spec)
    return for_markdown(spec, notes_of(spec))
end

-- Stored runs are never repeated unasked, so after a change to the engine they may be out of date.
local function note_on_builds(runs)
    local stale = {}
    for _, run in ipairs(runs or {}) do
        stale[#stale + 1] = run.build ~= engine.build and run or nil
    end
    return #stale > 0
            and (
                "%d of these %d runs come from another build of the engine, such as %s. To make them "
                .. "anew, move them away, or all of %s/runs, and repeat the command."
            ):format(#stale, #runs, stale[1].path or stale[1].label, settings.results)
        or nil
end

--- Writes a table's three files.
---@param spec flathist.Table
---@param folder string
---@param notes any[]?
function tables.save(spec, folder, notes)
    local stem = folder .. "/" .. spec.name
    files.write(stem .. ".csv", for_csv(spec))
    files.write(stem .. ".md", for_markdown(spec, notes or notes_of(spec)))
    files.write(stem .. ".tex", for_latex(spec, notes or notes_of(spec)))
end

--- Prints a table, and writes its three files.
---@param spec flathist.Table
function tables.write(spec)
    failure.check_keys(spec, { "name", "title", "columns", "rows", "claims", "notes", "runs" }, "table")
    for _, key in ipairs { "name", "title", "columns", "rows" } do
        if not spec[key] then
            failure.bad_input("a table needs the key '%s'", key)
        end
    end
    if settings.replay then
        return table.insert(settings.replay.tables, spec)
    end
    local notes = notes_of(spec)
    notes[#notes + 1] = note_on_builds(spec.runs)
    io.stdout:write(for_terminal(spec, notes))
    tables.save(spec, settings.results, notes)
end

--- The table that goes with a figure: rows of a claim, the paper's value, ours and a verdict.
---@param name string
---@param title string|flathist.Math
---@param rows any[][]
---@param extras { notes: any[]?, runs: flathist.Run[]? }?
function tables.claims(name, title, rows, extras)
    extras = extras or {}
    local columns = { "claim", "paper", "measured", "verdict" }
    tables.write {
        name = name,
        title = title,
        columns = columns,
        rows = rows,
        notes = extras.notes,
        runs = extras.runs,
    }
end

return tables

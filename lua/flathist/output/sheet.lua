-- A table that an experiment fills in line by line, and then writes.
local tables = require "flathist.output.tables"
local text = require "flathist.output.text"

---@class flathist.Sheet: flathist.Table
local Sheet = {}
Sheet.__index = Sheet

--- Adds a row of cells, and returns it.
---@return any[]
function Sheet:row(...)
    table.insert(self.rows, { ... })
    return self.rows[#self.rows]
end

--- Adds a statement with its verdict. The format is that of `fh.math`.
---@param word string?
---@param format string
function Sheet:claim(word, format, ...)
    table.insert(self.claims, { text.math(format, ...), word })
end

--- Adds a note, and returns its source, which another format may quote.
---@param format string as for `fh.math`
---@return string
function Sheet:note(format, ...)
    table.insert(self.notes, text.math(format, ...))
    return self.notes[#self.notes].source
end

--- Prints the table and writes its files, with the warnings of these lists of runs.
---@param ... flathist.Run[]
function Sheet:write(...)
    for _, runs in ipairs { ... } do
        table.move(runs, 1, #runs, #self.runs + 1, self.runs)
    end
    tables.write(self)
end

---@param name string
---@param title string as for `fh.math`
---@param columns string their names with " | " between, as for `fh.math`
---@return flathist.Sheet
return function(name, title, columns)
    local sheet = { name = name, title = text.math("%s", title), columns = {} }
    for column in (columns .. " | "):gmatch "(.-) | " do
        table.insert(sheet.columns, column:find "[_^]{" and text.math("%s", column) or column)
    end
    sheet.rows, sheet.claims, sheet.notes, sheet.runs = {}, {}, {}, {}
    return setmetatable(sheet, Sheet)
end

-- What a user defines by tables in Lua: a spin, a unit cell, and a field for each site. Their form is checked here, and
-- their values by the engine.
local engine = require "flathist.engine"
local failure = require "flathist.failure"

---@class flathist.SpinTable
---@field pair number[][] the energy of two states, for J = 1
---@field site number[]? the energy of each state
---@field order (number|number[])[]? a vector for each state

---@class flathist.Cell
---@field vectors number[][] from one cell to the next
---@field sites (number|number[])[]? their places, in units of the vectors; one at the origin if left out
---@field bonds table[] each is { site, other site, steps to the other's cell, J }, and J is 1 if left out

local definitions = {}

local function is_list(value)
    local count = 0
    for _ in pairs(type(value) == "table" and value or {}) do
        count = count + 1
    end
    return count > 0 and count == #value
end

-- The rows one after another. A number stands for a row of one.
local function flattened(rows, name)
    local flat = {}
    if rows ~= nil and not is_list(rows) then
        failure.bad_input("%s must be a list with an entry for each of 1, 2, ...", name)
    end
    for n, row in ipairs(rows or {}) do
        row = type(row) == "table" and row or { row }
        flat.columns = flat.columns or #row
        if not is_list(row) or #row ~= flat.columns then
            failure.bad_input("%s: entry %d must be a list of as many numbers as the others have", name, n)
        end
        for _, value in ipairs(row) do
            if type(value) ~= "number" then
                failure.bad_input("%s: entry %d holds a %s, where a number belongs", name, n, type(value))
            end
            table.insert(flat, value)
        end
    end
    return flat
end

local function check_form(given, name, needed, optional)
    failure.check_keys(given, table.move(optional, 1, #optional, #needed + 1, { table.unpack(needed) }), name)
    for _, key in ipairs(needed) do
        if given[key] == nil or given[1] ~= nil then
            failure.bad_input("%s must be a name, or a table with the key %s", name, key)
        end
    end
end

--- A cell with all that may be left out, and with lists in place of single numbers.
---@param given flathist.Cell
---@return { vectors: number[][], sites: number[][], bonds: table[] } each bond has `from`, `to`, `steps` and `j`
function definitions.cell(given)
    check_form(given, "lattice", { "vectors", "bonds" }, { "sites" })
    local dimension, cell = flattened(given.vectors, "lattice: vectors").columns, { bonds = {} }
    local origin = { table.unpack({ 0, 0, 0 }, 1, math.min(3, dimension)) }
    for key, rows in pairs { vectors = given.vectors, sites = given.sites or { origin } } do
        local flat = flattened(rows, "lattice: " .. key)
        cell[key] = {}
        for n = 1, #rows do
            cell[key][n] = { table.unpack(flat, (n - 1) * flat.columns + 1, n * flat.columns) }
        end
    end
    for n, bond in ipairs(is_list(given.bonds) and given.bonds or { false }) do
        if not is_list(bond) or #bond < 3 or #bond > 4 then
            failure.bad_input("lattice: bond %d must be { site, other site, steps to its cell, J }", n)
        end
        local steps = type(bond[3]) == "table" and bond[3] or { bond[3] }
        cell.bonds[n] = { from = bond[1], to = bond[2], steps = steps, j = bond[4] or 1 }
    end
    return cell
end

local function rows_of_bonds(bonds)
    local rows = {}
    for n, bond in ipairs(bonds) do
        rows[n] = { bond.from, bond.to, table.unpack(bond.steps) }
        table.insert(rows[n], bond.j)
    end
    return rows
end

--- The engine's form of all that a model defines, or nil if it defines nothing.
---@param model table
---@return userdata?
function definitions.arrays(model)
    local spin = type(model.spin) == "table" and model.spin or {}
    local cell = type(model.lattice) == "table" and definitions.cell(model.lattice) or {}
    if spin == model.spin then
        check_form(spin, "spin", { "pair" }, { "site", "order" })
    elseif not cell.bonds and model.site_fields == nil then
        return nil
    end
    return engine.arrays(
        flattened(spin.pair, "spin: pair"),
        flattened(spin.site, "spin: site"),
        flattened(spin.order, "spin: order"),
        flattened(cell.vectors, "lattice: vectors"),
        flattened(cell.sites, "lattice: sites"),
        flattened(cell.bonds and rows_of_bonds(cell.bonds), "lattice: bonds"),
        flattened(model.site_fields, "site_fields")
    )
end

return definitions

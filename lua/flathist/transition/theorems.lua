-- What is known of a model before any sweep.
local couplings = require "flathist.couplings"

---@class flathist.Theorems
---@field dimension number 1 for graphs without one
---@field short_range boolean nearest neighbours on a lattice
---@field no_order string? why nothing orders at any T > 0
---@field may_not_order boolean the same might hold, but the couplings are the user's own
---@field no_transition boolean? not even one of the BKT kind
---@field planar boolean two components in two dimensions, where vortices can unbind
---@field rounded boolean disorder leaves no latent heat

-- Couplings 1/r^(D + sigma) order a chain of discrete spins up to sigma = 1 (Dyson; Froehlich and Spencer), and
-- continuous spins in one or two dimensions only below sigma = D (Kunz and Pfister).
local function no_order(model, dimension, discrete)
    local sigma = tonumber(model.sigma) or math.huge
    if discrete then
        return dimension == 1
            and sigma > 1
            and "Couplings of so short a range order no chain (van Hove; Ruelle)."
    end
    return dimension <= 2
        and sigma >= dimension
        and "Couplings of so short a range order no continuous spins in one or two dimensions (Mermin and Wagner)."
end

---@param model table
---@return flathist.Theorems
local function theorems(model)
    local dimension, discrete = couplings.dimension(model), (model.spin or "potts") == "potts"
    local components = model.spin == "vector" and (tonumber(model.components) or 3)
    local known = { dimension = dimension, short_range = not model.couplings and not model.sigma }
    known.no_order = not model.couplings and no_order(model, dimension, discrete) or nil
    known.may_not_order = model.couplings ~= nil
        and (model.size or model.dimension) ~= nil
        and dimension <= (discrete and 1 or 2)
    known.no_transition = known.no_order and (dimension == 1 or components and components > 2)
    known.planar = known.short_range and dimension == 2 and components == 2
    known.rounded = model.random_bonds ~= nil and dimension <= 2
    return known
end

return theorems

-- What is known of a model before any sweep.
local axis = require "flathist.analysis.axis"
local couplings = require "flathist.couplings"

---@class flathist.Theorems
---@field dimension number 1 for graphs without one
---@field short_range boolean nearest neighbours on a lattice
---@field discrete boolean the spin has a finite number of states
---@field no_order string? why nothing orders at any T > 0
---@field may_not_order boolean the same might hold, but the couplings are the user's own
---@field no_transition boolean? not even one of the BKT kind
---@field planar boolean two components in two dimensions, where vortices can unbind
---@field rounded boolean disorder leaves no latent heat
---@field may_be_bkt boolean a discrete spin in a plane may act as a planar one
---@field biased boolean a field acts on the order parameter
---@field phases_uncounted boolean? it depends on the temperature how many phases a field chooses among
---@field frustrated boolean m may miss the order, since some couplings are negative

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

local function is_set(value)
    return (tonumber(value) or 0) ~= 0
end

-- The components that can turn freely in an ordered state, and 1 if the symmetry is discrete. A field that varies, or
-- meets staggered order, leaves the components across it.
local function free_components(model, has_field)
    local anisotropy = tonumber(model.anisotropy) or 0
    if model.spin == "nematic" then
        return 3
    elseif model.spin ~= "vector" or anisotropy < 0 then
        return 1
    end
    return math.max(
        1,
        (tonumber(model.components) or 3) - (anisotropy > 0 and 1 or 0) - (has_field and 1 or 0)
    )
end

---@param model table or a run
---@param signed boolean? some couplings are negative
---@return flathist.Theorems
local function theorems(model, signed)
    local dimension, spin = couplings.dimension(model), type(model.spin) == "table" and "table" or model.spin
    local has_field = is_set(model.field) or (model.random_fields or model.site_fields) ~= nil
    local free, plain = free_components(model, has_field), not (has_field or is_set(model.anisotropy))
    local known = {
        dimension = dimension,
        short_range = not model.couplings and not model.sigma,
        discrete = spin ~= "vector" and spin ~= "nematic",
        frustrated = signed or false,
    }
    known.no_order = not model.couplings and no_order(model, dimension, free == 1) or nil
    known.may_not_order = (model.couplings ~= nil or model.random_fields ~= nil)
        and (model.size or model.dimension) ~= nil
        and dimension <= (free == 1 and not model.random_fields and 1 or 2)
    -- Frustration may leave a discrete symmetry to break, such as a handedness.
    known.no_transition = known.no_order and (dimension == 1 or spin == "vector" and free > 2 and not signed)
    known.planar = known.short_range and dimension == 2 and free == 2 and plain and not signed
    known.rounded = (
        model.random_bonds ~= nil or model.random_fields ~= nil and spin ~= "potts" and spin ~= nil
    ) and dimension <= 2
    known.may_be_bkt = dimension == 2
        and known.discrete
        and (signed or spin == "table" or spin == "clock" and tonumber(model.q) > 4)
    local antiferromagnet = known.short_range and (tonumber(model.j) or 1) < 0 and not model.random_bonds
    known.biased = (is_set(model.field) or model.site_fields ~= nil) and not antiferromagnet
    if axis.of(model).in_term then -- disorder must act on the term
        known.rounded = dimension <= 2
            and (model.random_fields ~= nil or model.walk == "anisotropy" and model.random_bonds ~= nil)
        known.phases_uncounted = signed or (tonumber(model.q) or 2) > 2
    end
    return known
end

return theorems

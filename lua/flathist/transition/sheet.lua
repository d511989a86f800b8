-- The four panels that show a conclusion.
local axis = require "flathist.analysis.axis"
local bkt = require "flathist.transition.bkt"
local collapse = require "flathist.analysis.collapse"
local crossing = require "flathist.analysis.crossing"
local first_order = require "flathist.transition.first_order"
local fit = require "flathist.analysis.fit"
local text = require "flathist.output.text"

local MOST_SIZES = 6

local function largest_of(sizes)
    return { table.unpack(sizes, math.max(1, #sizes - MOST_SIZES + 1)) }
end

local function add_sizes(panel, sizes, labelled, points_of)
    for i, run in ipairs(sizes) do
        local label = labelled and collapse.size_label(run) or nil
        table.insert(
            panel,
            { points = points_of(run, i), style = "band", shade = (i - 1) / (#sizes - 1), label = label }
        )
    end
    return panel
end

-- Around T_c as far as the smallest size reaches, or else around the peak of C_v.
local function temperatures_for(sizes, result)
    local centre = result.tc or sizes[1].tc_cv
    if not centre then
        return crossing.temperatures(sizes[1], 120)
    end
    local list = {}
    local reach = result.tc and 2 * crossing.step(sizes[1], centre.value) * centre.value or 0.8
    for n = -80, 80 do
        list[n + 81] = centre.value * (1 + reach * n / 80)
    end
    return list
end

-- A panel against T for each pair of a field and its label.
local function curves(sizes, result, ...)
    local rows, panels, temperatures = {}, {}, temperatures_for(sizes, result)
    for i, run in ipairs(sizes) do
        rows[i] = run:thermo(temperatures)
    end
    for n, quantity in ipairs { ... } do
        local panel = { x = { label = "T" }, y = { label = text.math(quantity[2]), log = quantity.log } }
        panels[n] = add_sizes(panel, sizes, n == 1, function(_, i)
            return fit.points(rows[i], "temperature", function(row)
                return row.covered and row[quantity[1]]
            end)
        end)
        panel[#panel + 1] = result.tc and { x = result.tc }
    end
    return table.unpack(panels)
end

local CUMULANT, HEAT = { "binder_m", "U_{m}" }, { "cv", "C_{v}" }

local function distributions(sizes)
    local depth, per_spin = sizes[#sizes].interface_free_energy, axis.of(sizes[1]).per_spin
    local panel = {
        x = { label = per_spin },
        y = {
            label = ("ln P(%s)"):format(per_spin:sub(1, 1)),
            from = -4 - (depth and depth.value or 2),
            to = 0.5,
        },
    }
    return add_sizes(panel, sizes, true, function(size)
        local run = size.realisations and size.runs[1] or size
        return run:profile(
            "ln_p",
            axis.of(run).in_term and axis.centre(run)
                or run.tc_equal_height
                or run.tc_cv
                or run.temperature
                or 1
        )
    end)
end

-- Each further argument is a label and a function of a run.
local function approach(sizes, label, limit, ...)
    local unit = sizes[1].size and "1/L" or sizes[1].dimension and "N^{−1/D}" or "1/N"
    local panel = { x = { label = text.math(unit), from = 0 }, y = { label = text.math(label) } }
    for n, quantity in ipairs { ... } do
        local points = fit.points(sizes, function(run)
            return 1 / collapse.length(run)
        end, quantity[2])
        panel[n] = { points = points, label = quantity[1] and text.math(quantity[1]) }
    end
    panel[#panel + 1] = limit and { points = { { 0, limit } }, label = "limit", colour = 7, style = "open" }
    return panel
end

local function barriers(sizes, result, known)
    local function tension(run)
        return run.interface_free_energy * collapse.length(run) ^ (1 - known.dimension)
    end
    return result.tension and approach(sizes, "2F^{s}/L^{D−1}", result.tension, { false, tension })
        or approach(sizes, "2F^{s}", nil, { false, "interface_free_energy" })
end

local function of_two_phases(sizes, result, known)
    return {
        distributions { table.unpack(sizes, math.max(1, #sizes - 3)) }, -- the levels of small sizes form a comb
        approach(
            sizes,
            "T",
            result.tc,
            { "by the phases' weights", "tc_by_weight" },
            { "peak of C_{v}", "tc_cv" }
        ),
        approach(
            sizes,
            "latent heat",
            result.latent_heat,
            { "between the means", "latent_heat_by_phases" },
            { "between the peaks", "latent_heat" }
        ),
        barriers(sizes, result, known),
    }
end

local function of_vortices(sizes, result)
    local modulus, cumulant, heat =
        curves(sizes, result, { "helicity_modulus", "helicity modulus" }, CUMULANT, HEAT)
    local ends, points = modulus[1].points, result.helicity.points
    local function jump(temperature)
        return 2 * temperature / math.pi
    end
    local function law(x)
        return bkt.LIMIT + bkt.AMPLITUDE * x
    end
    table.insert(modulus, {
        curve = jump,
        from = ends[1][1],
        to = ends[#ends][1],
        style = "dashed",
        colour = 0,
        label = "2T/π",
    })
    local approaching = {
        x = { label = "1/(ln L + C)", from = 0 },
        y = { label = text.math "helicity modulus/T, at T_{c}" },
        { points = points, label = "measured" },
        { curve = law, from = 0, to = points[1][1], label = "BKT" },
    }
    return { modulus, approaching, cumulant, heat }
end

local function of_term(sizes, dips, result, known)
    local own, values = axis.of(sizes[1]), axis.across_the_jump(sizes[1], 3)
    local function against_control(name, label)
        return add_sizes({ x = { label = own.letter }, y = { label = label } }, sizes, false, function(run)
            return fit.points(run:thermo(values), own.control, function(row)
                return row.covered and row[name]
            end)
        end)
    end
    local coexist = result.order ~= "none" and #dips >= first_order.FITTED_SIZES
    return {
        distributions(sizes),
        against_control("term", "X/N"),
        coexist and approach(
            dips,
            own.letter .. " of coexistence",
            result.coexistence,
            { false, "coexistence" }
        ) or against_control("term_susceptibility", "susceptibility of X"),
        coexist and barriers(dips, result, known) or against_control("magnetization", "m"),
    }
end

local function panels_for(all, result, known)
    local sizes, dips = largest_of(all), largest_of(first_order.with_dips(all))
    if axis.of(all[1]).in_term then
        return of_term(sizes, dips, result, known)
    elseif result.order == "bkt" then
        return of_vortices(sizes, result)
    elseif result.order == "continuous" then
        local cumulant, heat = curves(largest_of(result.scaled_sizes), result, CUMULANT, HEAT)
        return {
            cumulant,
            heat,
            table.unpack(collapse.panels(largest_of(result.scaled_sizes), result.scaling)),
        }
    elseif result.order ~= "none" and #dips >= first_order.FITTED_SIZES then
        return of_two_phases(dips, result, known)
    end
    return { curves(sizes, result, CUMULANT, HEAT, { "magnetization", "m" }, { "chi", "χ", log = true }) }
end

local WORDS = { first = "first order", bkt = "BKT transition", none = "no transition" }

--- The figure, but for its name.
---@param sizes flathist.Run[]
---@param result flathist.Transition
---@param study flathist.Study
---@return flathist.Figure
local function sheet(sizes, result, study)
    local title = ("%s: %s%s"):format(
        result.model,
        WORDS[result.order] or result.order,
        result.reliable and "" or " (not reliable)"
    )
    return {
        title = result.tc and text.math("%s, T_{c} = %s", title, result.tc)
            or result.coexistence and ("%s, at %s = %s"):format(
                title,
                axis.of(sizes[1]).letter,
                result.coexistence
            )
            or title,
        panels = panels_for(sizes, result, study.known),
    }
end

return sheet

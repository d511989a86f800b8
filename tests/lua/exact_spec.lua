local exact = require("flathist").exact
local support = require "tests.support"

describe("exact values", function()
    it("on the square lattice are the published ones", function()
        local ten, seven = exact.square(10), exact.square(7)
        assert.near(0.70123157, ten.temperature, 1e-8)
        assert.near(-1.664253, ten.energy_ordered, 1e-6)
        assert.near(-0.968203, ten.energy_disordered, 1e-6)
        assert.near(0.857107, ten.order_jump, 1e-6)
        assert.near(0.094701, ten.tension, 1e-6)
        assert.near(0.353277, seven.latent_heat, 1e-6)
        assert.near(0.020792, seven.tension, 1e-6)
        support.refuses("above 4", exact.square, 4)
    end)

    it("of Kaufman are those of enumeration", function()
        for size = 3, 4 do
            local counted = exact.enumerate { q = 2, lattice = "square", size = size }
            for _, temperature in ipairs { 0.5, 1.1346, 4 } do
                for name, value in pairs(exact.kaufman(size, temperature)) do
                    assert.near(counted:thermo(temperature)[name], value, 1e-6)
                end
            end
        end
    end)

    it("by enumeration are those of the transfer matrix on a ring", function()
        local q, size, u = 5, 9, math.exp(1 / 0.8)
        local z = (u + q - 1) ^ size + (q - 1) * (u - 1) ^ size
        assert.near(
            -0.8 * math.log(z) / size,
            exact.enumerate({ q = q, size = size }):thermo(0.8).free_energy,
            1e-12
        )
    end)

    it("are refused where counting would never end", function()
        support.refuses("too many", exact.enumerate, { q = 5, size = 30 })
    end)
end)

local plans = require "flathist.checks.random_plans"
local random_test = require "flathist.checks.random_test"
local support = require "tests.support"

describe("the random test", function()
    support.in_scratch(setup, teardown)

    it("finds no reliable result that is wrong", function()
        local trial = random_test.measure(1, 60)
        assert.equal("", table.concat(trial.faults, "\n"))
        assert.is_true(#trial.distances > 300 and trial.reliable > 0.8 * trial.covered)
    end)

    it("finds the faults of a model whose exact answers are those of a temperature 5% higher", function()
        local draw = plans.draw
        finally(function()
            plans.draw = draw
        end)
        function plans.draw(...)
            local plan = draw(...)
            local averages = plan.model.averages
            function plan.model.averages(temperature)
                return averages(1.05 * temperature)
            end
            return plan
        end
        assert.is_false(random_test.passes(random_test.measure(1, 4)))
    end)

    it("prints a command that gives the same number", function()
        local number = 0
        local plan
        repeat
            number = number + 1
            plan = plans.draw(2, number)
        until #plan.parts == 2 and plan.model.request.couplings and not plan.is_long
        local energy = plans.perform(plan, "."):thermo(plan.temperatures[1]).energy
        local command = plans.command(plan, plan.temperatures[1]):gsub("mktemp %-d", "mktemp -d -p .")
        local result = support.shell(('flathist() { %s "$@"; }; %s'):format(support.program, command))
        support.contains(result.out, tostring(energy))
    end)
end)

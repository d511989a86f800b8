local files = require "flathist.files"
local support = require "tests.support"

describe("the shipped report", function()
    support.in_scratch(setup, teardown)
    local report = files.read(support.home .. "/results/REPORT.md")

    it("is what the shipped data give", function()
        support.shell(
            ("mkdir plots && ln -s %s plots"):format(support.quote(support.home .. "/plots/reference"))
        )
        support.output "run report"
        assert.is_true(
            report == files.read "results/REPORT.md",
            "run make report with no results of your own"
        )
    end)

    it("leaves nothing unsettled, and has its abstract and its captions", function()
        for _, words in ipairs { "not measured", "not tested", "no data yet", "Not settled", " nil", "TODO" } do
            assert.is_nil(report:find(words, 1, true), words)
        end
        assert.equal(10, select(2, report:match("%*%*Abstract%.%*%*(.-\n)\n"):gsub("\n", "")))
        for figure, after in report:gmatch "\n!%[(.-)%]%b()\n\n(.)" do
            assert.equal("*", after, figure)
        end
    end)

    it("has every figure that the README quotes from it", function()
        local section, count = files.read(support.home .. "/README.md"):match "\n## The paper\n(.-)\n## ", 0
        for _, pattern in ipairs { "[%d.]+%([%d.]+%)", "%d+ of the %d+" } do
            for figure in section:gsub("%s+", " "):gmatch(pattern) do
                assert(report:find(figure, 1, true), figure)
                count = count + 1
            end
        end
        assert.is_true(count > 20)
    end)
end)

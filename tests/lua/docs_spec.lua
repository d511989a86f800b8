-- The examples of the manual, run as a reader would. Each page has one folder, so an example may use the
-- files of those above it.
local files = require "flathist.files"
local support = require "tests.support"

-- The tutorial takes minutes, so it is run on smaller lattices.
local function shortened(code)
    return (
        code:gsub("4e6", "5e5")
            :gsub("size 32", "size 8")
            :gsub("size 48", "size 8 --sweeps 1e5")
            :gsub("%-%-output ising\n", "--size 6,8,10 --sweeps 1e5 %0")
            :gsub("%-%-output ten\n", "--size 8,10,12 --sweeps 2e5 %0")
    )
end

local runners = {
    lua = support.program .. " run example",
    sh = ('PATH="$(dirname %s):$PATH" sh -e example'):format(support.program),
    python = "/usr/bin/python3 example",
}

for _, page in ipairs { "models.md", "lua.md", "files.md", "commands.md", "tutorial.md" } do
    describe("docs/" .. page, function()
        support.in_scratch(setup, teardown)
        local number = 0
        for language, code in files.read(support.home .. "/docs/" .. page):gmatch "\n```(%a+)\n(.-\n)```" do
            number = number + 1
            local missing = language == "python"
                and support.shell(("/usr/bin/python3 -c '%s'"):format(code:match "import %w+")).status
                    ~= 0
            if runners[language] then
                (missing and pending or it)(
                    ("example %d runs, and prints something"):format(number),
                    function()
                        files.write("example", page == "tutorial.md" and shortened(code) or code)
                        local result = support.shell(runners[language])
                        assert.equal(0, result.status, result.err)
                        assert.not_equal("", result.out)
                        assert.is_nil(result.err:match "warning: .*")
                    end
                )
            end
        end
    end)
end

describe("the manual", function()
    it("names every function of the module and every parameter", function()
        local lua = files.read(support.home .. "/docs/lua.md")
        for name in pairs(require "flathist") do
            support.contains(lua, "fh." .. name)
        end
        local commands = files.read(support.home .. "/docs/commands.md")
        for _, parameter in ipairs(require("flathist.parameters").all) do
            local flag = parameter.help and "`--" .. parameter.name:gsub("_", "-")
            support.contains(flag and commands or lua, flag or parameter.name)
        end
    end)

    it("names only source files that exist", function()
        local home, count = support.quote(support.home), 0
        local sources = support.shell(("cd %s && find engine experiments lua tests -type f"):format(home)).out
        for _, page in ipairs { "PAPER_MAP.md", "docs/developing.md" } do
            for path in files.read(support.home .. "/" .. page):gmatch "`([%l_/]+/[%l_]+%.%l+)`" do
                assert(sources:find(path .. "\n", 1, true) or path:find "%.md$", page .. " names " .. path)
                count = count + 1
            end
        end
        assert.is_true(count > 40)
    end)
end)

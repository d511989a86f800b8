-- Runs busted under this interpreter; the `busted` command may belong to Lua 5.1.
-- Arguments name the folders or files to run, and default to all.
for i, argument in ipairs(#arg == 0 and { "tests/lua", "tests/cli", "tests/physics" } or {}) do
    arg[i] = argument
end
table.insert(arg, "--output=TAP")
require "busted.runner" { standalone = false }

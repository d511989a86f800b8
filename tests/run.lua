-- Runs busted under this interpreter; the `busted` command may belong to Lua 5.1.
require "busted.runner" { standalone = false }

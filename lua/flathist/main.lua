-- What the program runs first. It is given its home, its arguments, and where the build found Lua's modules.
local program = ...
local engine = require "flathist.engine"

-- Our own modules come first. The build's places come last, so that a batch job needs no LUA_PATH.
package.path = ("%s/lua/?.lua;%s/lua/?/init.lua;%s%s"):format(
    program.home,
    program.home,
    package.path,
    program.path
)
package.cpath = package.cpath .. program.cpath

-- A script that exits must not leave the helpers waiting.
local exit = os.exit
rawset(os, "exit", function(...)
    io.stdout:flush()
    engine.leave()
    exit(...)
end)

return require("flathist.cli").main(program.arguments)

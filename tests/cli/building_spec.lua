-- How make finds libraries and advises on those that it lacks. The other machines' tools are stand-ins.
local files = require "flathist.files"
local lfs = require "lfs"
local support = require "tests.support"

local function tool(name, body)
    files.write("bin/" .. name, "#!/bin/sh\n" .. body .. "\n")
    support.shell("chmod +x bin/" .. name)
end

local function with_tools(command)
    return support.shell('export PATH="$PWD/bin:$PATH" INSTALL_PACKAGES=no MAKEFLAGS=; ' .. command)
end

local function engine_script(name)
    return "sh " .. support.quote(support.home .. "/engine/" .. name) .. " "
end

local LUA = _VERSION:sub(5)
local LUA_HEADER = ("#define LUA_VERSION_NUM 50%s\n#define luaL_newstate() 0\n"):format(LUA:sub(3))

describe("the build", function()
    support.in_scratch(before_each, after_each)

    local function flags(variables)
        local result = with_tools(variables .. " " .. engine_script "configure" .. "flags config.mk build")
        assert.equal(0, result.status, result.err)
        return files.read "config.mk"
    end

    it("takes the user's h5cc, mpicc and unpacked packages before the system's", function()
        local here = lfs.currentdir()
        files.write("hdf5/hdf5.h", "#define H5Pset_libver_bounds(...) 0\n")
        files.write("mpi/mpi.h", "#define MPI_Init(...) 0\n")
        tool("h5cc", "case $* in *-c*) echo gcc -I$PWD/hdf5 -c ;; *) echo gcc -L$PWD/hdf5 -lm ;; esac")
        tool("mpicc", "echo icc -xHost -I$PWD/mpi -L$PWD/mpi")
        files.write("usr/include/own/lauxlib.h", LUA_HEADER)
        files.write(
            "usr/lib/lua.pc",
            "Name: Lua\nDescription: Lua\nVersion: 5.4\nCflags: -I/usr/include/own\n"
        )
        local config = flags 'H5CC=h5cc MPICC= MPI= PKG_CONFIG_PATH="$PWD/usr/lib:$PKG_CONFIG_PATH"'
        for _, flag in ipairs {
            "-isystem %s/hdf5",
            "-Wl,-rpath,%s/hdf5",
            "-isystem %s/mpi",
            "-isystem %s/usr/include/own",
        } do
            support.contains(config, flag:format(here))
        end
        assert.is_nil(config:find "xHost")
    end)

    it("needs no pkg-config, given CPPFLAGS and LDFLAGS, and finds Lua modules in the home folder", function()
        files.write("own/lauxlib.h", LUA_HEADER)
        files.write("own/hdf5.h", "#define H5Pset_libver_bounds(...) 0\n")
        support.shell "cd own && echo 'int x;' | cc -xc -c - -o x.o && ar rc liblua.a x.o && cp liblua.a libhdf5.a"
        tool("pkg-config", "exit 1")
        tool("h5cc", "exit 1")
        for _, module in ipairs { "argparse", "dkjson" } do
            files.write(("my home/.luarocks/share/lua/%s/%s.lua"):format(LUA, module), "")
        end
        local config = flags(
            'MPI=no CPPFLAGS="-I$PWD/own $CPPFLAGS" LDFLAGS="-L$PWD/own $LDFLAGS"'
                .. ' HOME="$PWD/my home" LUA_PATH=none'
        )
        assert.matches("LUA_LIBRARY := +%-llua %-ldl", config)
        support.contains(config, ("/my\\040home/.luarocks/share/lua/%s/?.lua"):format(LUA))
    end)

    it("names a library that is too old, and no other", function()
        files.write("old/gsl/gsl_linalg.h", "#error 2.5\n")
        local result = with_tools(
            'CPPFLAGS="-I$PWD/old $CPPFLAGS" ' .. engine_script "configure" .. "flags config.mk build"
        )
        support.exits(1, "flathist needs:\n  GSL 2.6 or later, with headers\n", result)
        assert.is_nil(result.err:find "HDF5")
    end)

    it("gives a line for each package manager that the machine has", function()
        for _, manager in ipairs { "apt-get", "conda", "spack", "brew", "dnf", "luarocks" } do
            tool(manager, "exit 1")
        end
        local advice = with_tools(
            "CONDA_DEFAULT_ENV=mine " .. engine_script "packages" .. "install hdf5 liblua lua dkjson lfs"
        ).out
        local rocks = "for rock in dkjson luafilesystem; do luarocks install --local $rock; done\n"
        for _, line in ipairs {
            "sh engine/unpack ~/flathist-packages libhdf5-dev liblua5.4-dev lua5.4 lua-dkjson lua-filesystem &&",
            "conda install -c conda-forge hdf5 lua luarocks && " .. rocks,
            "spack install hdf5~mpi lua@5.4 && spack load hdf5~mpi lua@5.4 && " .. rocks,
            "brew install hdf5 lua luarocks && " .. rocks,
            "sudo dnf install hdf5-devel lua-devel lua lua-filesystem luarocks && for rock in dkjson;",
            "for the Lua modules: " .. rocks:gsub("luarocks", "%0 --lua-version 5.4"),
        } do
            support.contains(advice, line)
        end
    end)

    it("says what to do if sudo refuses", function()
        tool("id", "echo 1000")
        tool("sudo", "exit 1")
        tool("apt-get", "exit 1")
        local result = with_tools("INSTALL_PACKAGES=yes " .. engine_script "packages" .. "install gsl")
        assert.equal(1, result.status)
        support.contains(result.out, "Without root: sh engine/unpack ~/flathist-packages libgsl-dev")
    end)

    it("links as each system needs", function()
        local function links(machine)
            local make =
                'make -n -C %s BUILD="$PWD" MAKE_RESTARTS=1 MACHINE=%s "$PWD/flathist" "$PWD/lib/flathist/engine.so"'
            files.write("config.mk", "")
            return with_tools(make:format(support.quote(support.home), machine)).out
        end
        local linux, macos = links "x86_64-linux-gnu", links "arm64-apple-darwin24"
        support.contains(linux, " -Wl,-E ")
        support.contains(macos, " -bundle -undefined dynamic_lookup ")
        assert.is_nil(macos:find " %-Wl,%-E " or macos:find " %-shared ")
    end)
end)

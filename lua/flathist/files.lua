-- Folders, and files that are written whole or not at all.
local failure = require "flathist.failure"
local lfs = require "lfs"

local files = {}

---@param path string
---@return boolean
function files.exists(path)
    return lfs.attributes(path, "mode") ~= nil
end

--- Makes the folders that lead to a file.
---@param path string
function files.make_folders(path)
    for slash in path:gmatch "()/" do
        local folder = path:sub(1, slash - 1)
        if folder ~= "" and not files.exists(folder) then
            local made, cause = lfs.mkdir(folder)
            if not made and not files.exists(folder) then
                failure.raise(1, "cannot make the folder %s: %s", folder, cause)
            end
        end
    end
end

---@param path string
---@return string path a hidden file in the same folder
function files.temporary(path)
    local folder, name = path:match "^(.-)([^/]*)$"
    return ("%s.%s.%08x"):format(folder, name, math.random(0, 0xffffffff))
end

---@param path string
---@return string?
function files.read(path)
    local file <close> = io.open(path, "rb")
    return file and file:read "a"
end

---@param path string
---@param text string
function files.write(path, text)
    files.make_folders(path)
    local temporary = files.temporary(path)
    local file, cause = io.open(temporary, "wb")
    local ok = file ~= nil
    if file then
        local written, write_cause = file:write(text)
        local closed, close_cause = file:close()
        ok, cause = written ~= nil and closed == true, write_cause or close_cause
    end
    if ok then
        ok, cause = os.rename(temporary, path)
    end
    if not ok then
        os.remove(temporary)
        failure.raise(1, "cannot write %s: %s", path, cause)
    end
end

--- Removes a folder with all that it holds. Links are removed, not followed.
---@param path string
function files.remove_tree(path)
    if lfs.symlinkattributes(path, "mode") == "directory" then
        for name in lfs.dir(path) do
            if name ~= "." and name ~= ".." then
                files.remove_tree(path .. "/" .. name)
            end
        end
    end
    os.remove(path)
end

--- The names in a folder that end with `suffix`, sorted, without hidden ones.
---@param folder string
---@param suffix string
---@return string[]
function files.list(folder, suffix)
    local names = {}
    if lfs.attributes(folder, "mode") == "directory" then
        for name in lfs.dir(folder) do
            if name:sub(1, 1) ~= "." and (suffix == "" or name:sub(-#suffix) == suffix) then
                table.insert(names, name)
            end
        end
    end
    table.sort(names)
    return names
end

return files

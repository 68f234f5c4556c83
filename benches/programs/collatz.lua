-- LuaJIT has no integer division, and Lua 5.4 is quicker with it.
local half = jit and "n / 2" or "n // 2"
local longest = load([[
    local limit = ...
    local best, bestStart = 0, 0
    for start = 1, limit - 1 do
        local n, steps = start, 0
        while n ~= 1 do
            if n % 2 == 0 then
                n = ]] .. half .. [[
            else
                n = 3 * n + 1
            end
            steps = steps + 1
        end
        if steps > best then
            best, bestStart = steps, start
        end
    end
    return bestStart, best
]])
print(string.format("%d %d", longest(60000)))

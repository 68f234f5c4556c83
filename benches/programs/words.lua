local floor = math.floor
local function text(count)
    local syllables = {"ka", "lo", "mi", "ne", "su", "ta", "ri", "vo", "pe", "du"}
    local shifts, seed, parts, size = {1, 10, 100, 1000}, 3, {}, 0
    for i = 0, count - 1 do
        seed = seed * 48271 % 2147483647
        for _, shift in ipairs(shifts) do
            size = size + 1
            parts[size] = syllables[floor(seed / shift) % 10 + 1]
        end
        size = size + 1
        parts[size] = i % 12 == 11 and "\n" or " "
    end
    return table.concat(parts)
end
local function main(count)
    local counts, first, keys = {}, {}, {}
    for line in text(count):gmatch("[^\n]+") do
        for word in line:gmatch("[^ ]+") do
            local key = word:sub(1, -2):upper()
            if not counts[key] then
                keys[#keys + 1] = key
                first[key] = #keys
            end
            counts[key] = (counts[key] or 0) + 1
        end
    end
    -- Tcl's sort is stable.
    table.sort(keys, function(a, b)
        if counts[a] ~= counts[b] then return counts[a] > counts[b] end
        return first[a] < first[b]
    end)
    local top = {}
    for i = 1, 3 do
        top[i] = keys[i] .. "," .. counts[keys[i]]
    end
    return #keys .. " " .. table.concat(top, ",")
end
print(main(250000))

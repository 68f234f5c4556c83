-- Positions count from 1, as Lua's tables like.
local floor = math.floor
local function push(heap, value)
    local at = #heap + 1
    heap[at] = value
    while at > 1 do
        local parent = floor(at / 2)
        local above = heap[parent]
        if above <= value then break end
        heap[at] = above
        at = parent
    end
    heap[at] = value
end
local function sift(heap, size, value)
    local at = 1
    while 2 * at <= size do
        local child = 2 * at
        if child < size and heap[child + 1] < heap[child] then
            child = child + 1
        end
        if value <= heap[child] then break end
        heap[at] = heap[child]
        at = child
    end
    heap[at] = value
end
local function main(count)
    local heap, seed, check = {}, 1, 0
    for _ = 1, count do
        seed = seed * 48271 % 2147483647
        push(heap, seed)
    end
    for size = count - 1, 0, -1 do
        check = (check * 31 + heap[1]) % 1000000007
        sift(heap, size, heap[size + 1])
    end
    return check
end
print(string.format("%d", main(60000)))

function functions(calls)
    local n = 0
    for _ = 1, calls do n = add(n, 1) end
    return n
end

function sum(a, b) return a + b end

function methods(calls)
    local c, n = counter(), 0
    for _ = 1, calls do n = c:add(1) end
    return n
end

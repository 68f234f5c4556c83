# Coroutines as generators: a pipeline of three, and a tree walk that yields from a recursion.
proc range {count} {
    yield
    for {set i 0} {$i < $count} {incr i} { yield $i }
    return -code break
}

proc squares {source} {
    yield
    while 1 {
        set n [$source]
        yield [expr {$n * $n % 1009}]
    }
    return -code break
}

proc odd {source} {
    yield
    while 1 {
        set n [$source]
        if {$n % 2} { yield $n }
    }
    return -code break
}

proc visit {node depth} {
    if {$depth > 0} { visit [expr {2 * $node}] [expr {$depth - 1}] }
    yield $node
    if {$depth > 0} { visit [expr {2 * $node + 1}] [expr {$depth - 1}] }
}

proc tree {depth} {
    yield
    visit 1 $depth
    return -code break
}

proc sum {source} {
    set total 0
    while 1 { incr total [$source] }
    return $total
}

proc main {} {
    coroutine numbers range 1200000
    coroutine squared squares numbers
    coroutine chosen odd squared
    coroutine nodes tree 18
    list [sum chosen] [sum nodes]
}

puts [main]

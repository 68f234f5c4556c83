proc functions {calls} {
    set n 0
    for {set i 0} {$i < $calls} {incr i} { set n [add $n 1] }
    return $n
}

proc sum {a b} { expr {$a + $b} }

proc methods {calls} {
    set c [counter]
    set n 0
    for {set i 0} {$i < $calls} {incr i} { set n [$c add 1] }
    return $n
}

# Higher-order procs over lambdas and command prefixes.
proc lambda {parameters body args} {
    list apply [list $parameters $body] {*}$args
}
proc map {function items} {
    lmap item $items { {*}$function $item }
}
proc keep {test items} {
    set kept {}
    foreach item $items {
        if {[apply $test $item]} { lappend kept $item }
    }
    return $kept
}
proc fold {function total items} {
    foreach item $items {
        set total [apply $function $total $item]
    }
    return $total
}
proc main {rounds} {
    for {set i 1} {$i <= 1000} {incr i} { lappend numbers $i }
    set check 0
    for {set round 1} {$round <= $rounds} {incr round} {
        set scaled [map [lambda {factor x} {expr {$factor * $x % 1009}} $round] $numbers]
        set odd [keep {x {expr {$x & 1}}} $scaled]
        set check [fold {{total x} {expr {($total * 3 + $x) % 999983}}} $check $odd]
    }
    set sorted [lsort -command {apply {{a b} {expr {$b % 100 - $a % 100}}}} $scaled]
    list $check [lindex $sorted 0]
}
puts [main 400]

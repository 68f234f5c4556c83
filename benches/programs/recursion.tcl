# Arrays passed by name down a recursion: a memo table and a search of a graph.
proc paths {memoName row column} {
    upvar 1 $memoName memo
    if {$row == 0 || $column == 0} { return 1 }
    if {[info exists memo($row,$column)]} { return $memo($row,$column) }
    set above [paths memo [expr {$row - 1}] $column]
    set left [paths memo $row [expr {$column - 1}]]
    set memo($row,$column) [expr {($above + $left) % 1000003}]
}
proc visit {edgesName seenName node depth} {
    upvar 1 $edgesName edges $seenName seen
    set seen($node) $depth
    set count 1
    foreach next $edges($node) {
        if {![info exists seen($next)]} {
            incr count [visit edges seen $next [expr {$depth + 1}]]
        }
    }
    return $count
}
proc main {rounds nodes} {
    for {set n 0} {$n < $nodes} {incr n} {
        foreach factor {2 3 5} { lappend edges(n$n) n[expr {($n * $factor + 1) % $nodes}] }
    }
    set total 0
    for {set round 0} {$round < $rounds} {incr round} {
        array unset memo
        array unset seen
        incr total [paths memo 30 [expr {20 + $round % 10}]]
        incr total [visit edges seen n[expr {$round % $nodes}] 0]
    }
    return $total
}
puts [main 300 500]

namespace eval tally {
    variable calls 0
    proc count {} { variable calls; incr calls }
    proc add {name amount} {
        upvar 1 $name sum
        count
        incr sum $amount
    }
}
proc scaled {n {by 10}} { expr {$n * $by} }

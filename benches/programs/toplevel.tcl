# No procs: a sieve, a histogram and a report in global variables.
set limit 300000
set sieve [lrepeat [expr {$limit + 1}] 1]
for {set n 2} {$n * $n <= $limit} {incr n} {
    if {![lindex $sieve $n]} continue
    for {set multiple [expr {$n * $n}]} {$multiple <= $limit} {incr multiple $n} {
        lset sieve $multiple 0
    }
}
set primes {}
for {set n 2} {$n <= $limit} {incr n} {
    if {[lindex $sieve $n]} {
        lappend primes $n
    }
}
set previous 2
foreach prime $primes {
    incr gaps([expr {$prime - $previous}])
    set previous $prime
    foreach digit [split $prime ""] {
        incr digits($digit)
    }
}
set report ""
foreach gap [lrange [lsort -integer [array names gaps]] 0 5] {
    append report "$gap:$gaps($gap) "
}
puts "[llength $primes] $report$digits(7)"

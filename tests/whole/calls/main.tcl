# Hot procs that call into other files, whose procs are then replaced, traced or missing.
set here [file dirname [info script]]
source $here/tally.tcl

proc total {count} {
    for {set i 1} {$i <= $count} {incr i} { tally::add sums(all) [scaled $i] }
    list $sums(all) $tally::calls
}
proc late {count} {
    foreach i {1 2} { if {$count > $i} { set count [halve $count] } }
    return $count
}

puts [total 4]
catch { scaled x }
puts $errorInfo
proc failing {} { tally::add sum [scaled 0.5] }
catch failing
puts $errorInfo

puts [list [late 1] [catch { late 8 } message] $message]
source $here/later.tcl
puts [late 8]

eval [list proc scaled {n} {uplevel 1 {set count}}]
puts [total 4]
namespace eval tally [list proc count {} {incr ::counted}]
puts [list [total 2] $counted]

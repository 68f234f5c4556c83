package require control

proc count {limit} {
    set n 0
    control::do {
        incr n
        if {$n == 2} continue
        if {$n == 5} { return "stopped at $n" }
        lappend seen $n
    } while {$n < $limit}
    return $seen
}
puts [count 0]
puts [count 4]
puts [count 9]
set n 10
control::do { incr n -3 } until {$n < 0}
puts $n
puts "[catch {control::do {error boom} while 1} message] $message"
puts "[catch {control::do {} unless 1} message] $message"
control::assert {1 == 2}
control::control assert enabled 1
puts "[catch {control::assert {$n > 0}} message] $message"
puts "[catch {control::assert {$n > 0} n is not positive} message] $message"
puts <[control::no-op a b]>

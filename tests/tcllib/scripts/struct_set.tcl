package require struct::set

set odd {1 3 5 7 9 11}
set prime {2 3 5 7 11}
foreach operation {union intersect difference symdiff} {
    puts "$operation: [struct::set $operation $odd $prime]"
}
puts [struct::set intersect3 $odd $prime]
puts "[struct::set size {a b a}] [struct::set empty {}] [struct::set contains $odd 9]"
puts "[struct::set equal {a b} {b a a}] [struct::set subsetof {3 5} $prime]"
proc collect {} {
    struct::set include seen a
    struct::set add seen {b c {d e}}
    struct::set exclude seen b
    struct::set subtract seen {c z}
    return $seen
}
puts [collect]
puts "[catch {struct::set exclude missing a} message] $message"

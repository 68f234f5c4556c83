package require struct::list

set a {the quick brown fox jumps over the lazy dog}
set b {a quick red fox leaps over the dog today}
set common [struct::list longestCommonSubsequence $a $b]
puts $common
puts [struct::list lcsInvert $common [llength $a] [llength $b]]
puts [struct::list lcsInvertMerge [struct::list longestCommonSubsequence2 $a $b 3] 9 9]
puts [struct::list reverse $a]
puts [struct::list flatten -full {1 {2 {3 {4 5}}} {6}}]
puts [struct::list map {1 2 3} {apply {x {expr {$x ** 40}}}}]
puts [struct::list fold [struct::list iota 10] 0 ::tcl::mathop::+]
puts [struct::list filter $a {string match *o*}]
puts [struct::list split {1 2 3 4 5 6} {apply {x {expr {$x % 2}}}}]
proc scaled {factor} {
    list [struct::list mapfor x {1 2 3} {expr {$x * $factor}}] \
        [struct::list filterfor x {5 10 15 20} {$x > $factor}]
}
puts [scaled 12]
set queue {a b c}
puts "[struct::list shift queue] $queue [struct::list swap queue 0 1]"
puts "[struct::list assign {1 2 3 4} p q] $p $q"
puts [struct::list permutations {b a c}]
struct::list foreachperm order {1 2 3} {
    if {[lindex $order 0] == 3} break
    puts -nonewline "<$order>"
}
puts ""
puts [struct::list repeatn x 3 2]
puts [struct::list equal {a {b  c}} {a {b c}}]
puts [struct::list dbJoin -full 0 {{1 ann} {2 bob}} 0 {{2 pears} {3 plums}}]
puts "[catch {struct::list nonsense} message] $message"
puts "[catch {struct::list swap queue 0 7} message] $message"

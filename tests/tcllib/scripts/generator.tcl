package require generator

generator define range {from to} {
    generator finally puts "range $from..$to is done"
    for {set n $from} {$n <= $to} {incr n} { generator yield $n }
}
generator define fibonacci {} {
    lassign {0 1} a b
    while 1 { generator yield $a; lassign [list $b [expr {$a + $b}]] a b }
}
generator foreach n [range 1 9] {
    if {$n == 2} continue
    if {$n == 4} break
    puts $n
}
generator foreach {a b} [range 1 4] letter [generator from list {x y}] { puts "$a $b $letter" }
puts [generator to list [generator take 12 [fibonacci]]]
set even [generator filter {apply {n {expr {$n % 2 == 0}}}} [range 1 10]]
puts [generator to list [generator map {::tcl::mathop::* 3} $even]]
puts [generator foldl ::tcl::mathop::+ 0 [range 1 100]]
set numbers [range 7 8]
generator next $numbers first second
puts "$first $second [generator exists $numbers]"
generator destroy $numbers
puts [generator exists $numbers]

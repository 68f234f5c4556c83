# What would break closed procs and loops, which keep numbers in Rust locals.

#: overflow in a closed proc
proc double {n} { expr {$n * 2} }
list [double 4] [double 9223372036854775807] [double 4]
#=> ok 8 18446744073709551614 8

#: overflow in the middle of a turn
set a 0; set b 1
for {set i 0} {$i < 70} {incr i} { incr a; set b [expr {$b * 2}]; incr a }
list $a $b $i
#=> ok 140 1180591620717411303424 70

#: a string reaches a closed proc
proc same {a b} { expr {$a == $b} }
list [same 1 1.0] [same abc abc] [same 0x10 16] [same 1 one]
#=> ok 1 1 1 0

#: a spelling survives a closed proc
proc pick {a b} { if {$a > $b} { return $a }; return $b }
list [pick 0x10 2] [pick 1.50 1] [pick 007 1] [pick 1e2 1] [pick 2.5 1]
#=> ok 0x10 1.50 007 1e2 2.5

#: a spelling survives a closed loop
set kept 0x1f; set copy 0
for {set i 0} {$i < 2} {incr i} { set copy $kept }
list $kept $copy
#=> ok 0x1f 0x1f

#: an error in a closed loop keeps earlier work
proc run {} {
    set sum 0
    catch { for {set i 3} {$i > -3} {incr i -1} { incr sum; incr sum [expr {6 / $i}] } } message
    list $sum $i $message
}
run
#=> ok 15 0 {divide by zero}

#: return from a closed loop
proc first {limit} {
    set label [string repeat x 2]
    for {set i 1} {1} {incr i} { if {$i * $i > $limit} { return $i } }
}
first 50
#=> ok 8

#: error command in a closed proc
proc root {n} { if {$n < 0} { error "negative: $n" }; expr {isqrt($n)} }
list [root 17] [catch {root -2} message] $message
#=> ok 4 1 {negative: -2}

#: two names for one variable in a closed loop
proc run {} {
    set a 0
    upvar 0 a b
    for {set i 0} {$i < 3} {incr i} { incr a; incr b $a }
    set a
}
run
#=> ok 14

#: a trace on a variable of a closed loop
set seen {}
trace add variable n write {apply {args { lappend ::seen $::n }}}
for {set n 0} {$n < 3} {incr n} {}
set seen
#=> ok 0 1 2 3

#: a closed callee is redefined
proc step {n} { expr {$n + 1} }
proc run {} { set n 0; for {set i 0} {$i < 3} {incr i} { set n [step $n] }; set n }
set before [run]
eval [list proc step n {expr {$n + 10}}]
list $before [run]
#=> ok 3 30

#: a closed callee gets an execution trace
proc leaf {n} { expr {$n + 1} }
proc stem {n} { leaf [leaf $n] }
set seen [stem 1]
trace add execution leaf enter {lappend ::seen}
stem 5
set seen
#=> ok 3 {leaf 5} enter {leaf 6} enter

#: closed recursion meets the depth limit
proc down {n} { down [incr n] }
down 0
#=> error too many nested evaluations (infinite loop?)

#: by name in a closed loop
proc add {name amount} { upvar 1 $name total; incr total $amount }
proc swap {l r} { upvar $l a $r b; set t $a; set a $b; set b $t; return }
proc run {} {
    set p 1; set q 2
    for {set i 0} {$i < 5} {incr i} { add p $q; swap p q }
    list $p $q
}
run
#=> ok 13 21

#: by name with an overflow after the change
proc grow {name} { upvar 1 $name n; incr n; set n [expr {$n * 1000003}] }
proc run {} { set n 1; for {set i 0} {$i < 6} {incr i} { grow n }; set n }
run
#=> ok 2000037000286001183002764003463001821

#: by name with one variable twice
proc both {l r} { upvar 1 $l a $r b; incr a; incr b $a }
proc run {} { set n 1; for {set i 0} {$i < 3} {incr i} { both n n }; set n }
run
#=> ok 22

#: by name with two names for one variable
proc both {l r} { upvar 1 $l a $r b; incr a; incr b $a }
proc run {} { set n 1; upvar 0 n m; set m; for {set i 0} {$i < 3} {incr i} { both n m }; set n }
run
#=> ok 22

#: by name to a variable that is not set
proc give {name value} { upvar 1 $name v; set v $value }
proc count {name} { upvar 1 $name v; incr v }
proc run {} { for {set i 0} {$i < 3} {incr i} { give last $i; count calls }; list $last $calls }
run
#=> ok 2 3

#: by name to an array
proc give {name value} { upvar 1 $name v; set v $value }
proc run {} { set a(1) 1; for {set i 0} {$i < 3} {incr i} { give a $i } }
run
#=> error can't set "v": variable is array

#: by name to a traced variable
proc bump {name} { upvar 1 $name v; incr v }
proc run {} {
    set n 0
    trace add variable n write {lappend ::seen}
    for {set i 0} {$i < 2} {incr i} { bump n }
    set n
}
list [run] $seen
#=> ok 2 {v {} write v {} write}

#: by name down a closed recursion
proc walk {name depth} {
    upvar 1 $name count
    incr count
    if {$depth > 0} { walk count [expr {$depth - 1}]; walk count [expr {$depth - 1}] }
    return
}
proc total {depth} { set n 0; walk n $depth; return $n }
list [total 4] [total 0]
#=> ok 31 1

#: by name with an argument that changes the variable
proc add {name amount} { upvar 1 $name total; incr total $amount }
proc run {} { set n 1; for {set i 0} {$i < 3} {incr i} { add n [add n $n] }; set n }
run
#=> ok 64

#: a name that is also used as a number
proc odd {name} { upvar 1 $name v; set v [expr {$name eq "n"}] }
proc run {} { set n 5; for {set i 0} {$i < 2} {incr i} { odd n }; set n }
run
#=> ok 1

#: the empty result of a closed proc is used
proc bump {name} { upvar 1 $name v; incr v; return }
proc run {} { set n 0; for {set i 0} {$i < 2} {incr i} { set got [bump n] }; list $n $got }
run
#=> ok 2 {}

#: by name from a loop at the top level
proc bump {name} { upvar 1 $name v; incr v 2 }
set n 0
namespace eval inner { variable m 0; for {set i 0} {$i < 3} {incr i} { bump m } }
for {set j 0} {$j < 3} {incr j} { bump n; bump ::inner::m }
list $n $inner::m $::inner::m
#=> ok 6 12 12

#: closed lambdas
proc lambda {parameters body args} { list apply [list $parameters $body] {*}$args }
set scale [lambda {factor x} {expr {$factor * $x}} 3]
list [{*}$scale 2] [{*}$scale 1.5] [{*}$scale 9223372036854775807] [catch {{*}$scale x} message] $message \
    [apply {{a {b 2}} {expr {$a + $b}}} 1]
#=> ok 6 4.5 27670116110564327421 1 {can't use non-numeric string as operand of "*"} 3

#: a numeric method uses its object's variable
oo::class create Counter {
    variable n
    constructor {} { set n 10 }
    method add {amount} { incr n $amount }
    method reset {to} { set n $to }
}
Counter create counter
list [counter add 1] [counter reset 5] [counter add 2]
#=> ok 11 5 7

#: two closed procs with one name
namespace eval a { proc f {n} { expr {$n + 1} } }
namespace eval b { proc f {n} { expr {$n * 2} } }
set n 1
for {set i 0} {$i < 3} {incr i} { set n [b::f [a::f $n]] }
set n
#=> ok 22

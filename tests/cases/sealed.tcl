# What would break sealed procs and loops, which keep their variables in Rust locals.

#: overflow in a sealed proc
proc double {n} { expr {$n * 2} }
list [double 4] [double 9223372036854775807] [double 4]
#=> ok 8 18446744073709551614 8

#: overflow in the middle of a turn
set a 0; set b 1
for {set i 0} {$i < 70} {incr i} { incr a; set b [expr {$b * 2}]; incr a }
list $a $b $i
#=> ok 140 1180591620717411303424 70

#: a string reaches a sealed proc
proc same {a b} { expr {$a == $b} }
list [same 1 1.0] [same abc abc] [same 0x10 16] [same 1 one]
#=> ok 1 1 1 0

#: a spelling survives a sealed proc
proc pick {a b} { if {$a > $b} { return $a }; return $b }
list [pick 0x10 2] [pick 1.50 1] [pick 007 1] [pick 1e2 1] [pick 2.5 1]
#=> ok 0x10 1.50 007 1e2 2.5

#: a spelling survives a sealed loop
set kept 0x1f; set copy 0
for {set i 0} {$i < 2} {incr i} { set copy $kept }
list $kept $copy
#=> ok 0x1f 0x1f

#: an error in a sealed loop keeps earlier work
proc run {} {
    set sum 0
    catch { for {set i 3} {$i > -3} {incr i -1} { incr sum; incr sum [expr {6 / $i}] } } message
    list $sum $i $message
}
run
#=> ok 15 0 {divide by zero}

#: return from a sealed loop
proc first {limit} {
    set label [string repeat x 2]
    for {set i 1} {1} {incr i} { if {$i * $i > $limit} { return $i } }
}
first 50
#=> ok 8

#: error command in a sealed proc
proc root {n} { if {$n < 0} { error "negative: $n" }; expr {isqrt($n)} }
list [root 17] [catch {root -2} message] $message
#=> ok 4 1 {negative: -2}

#: two names for one variable in a sealed loop
proc run {} {
    set a 0
    upvar 0 a b
    for {set i 0} {$i < 3} {incr i} { incr a; incr b $a }
    set a
}
run
#=> ok 14

#: a trace on a variable of a sealed loop
set seen {}
trace add variable n write {apply {args { lappend ::seen $::n }}}
for {set n 0} {$n < 3} {incr n} {}
set seen
#=> ok 0 1 2 3

#: a sealed callee is redefined
proc step {n} { expr {$n + 1} }
proc run {} { set n 0; for {set i 0} {$i < 3} {incr i} { set n [step $n] }; set n }
set before [run]
eval [list proc step n {expr {$n + 10}}]
list $before [run]
#=> ok 3 30

#: a sealed callee gets an execution trace
proc leaf {n} { expr {$n + 1} }
proc stem {n} { leaf [leaf $n] }
set seen [stem 1]
trace add execution leaf enter {lappend ::seen}
stem 5
set seen
#=> ok 3 {leaf 5} enter {leaf 6} enter

#: sealed recursion meets the depth limit
proc down {n} { down [incr n] }
down 0
#=> error too many nested evaluations (infinite loop?)

#: by name in a sealed loop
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

#: by name down a sealed recursion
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

#: the empty result of a sealed proc is used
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

#: sealed lambdas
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

#: two sealed procs with one name
namespace eval a { proc f {n} { expr {$n + 1} } }
namespace eval b { proc f {n} { expr {$n * 2} } }
set n 1
for {set i 0} {$i < 3} {incr i} { set n [b::f [a::f $n]] }
set n
#=> ok 22

#: a list is borrowed while a later word changes it
proc p {} { set l {a b}; list [lindex $l 0] [lset l 0 z] [lindex $l 0] [expr {[llength $l] + [llength [lappend l c]]}] }
proc q {} { set n 1; expr {$n + [incr n] * $n + [set n 10] + $n} }
list [p] [q]
#=> ok {a {z b} z 5} 25

#: an item is stored in the variable that holds its list
proc p {} { set l {{{1 2} 3} 4}; set l [lindex $l 0]; set l [lindex $l 0]; lappend l $l [lindex $l 0]; lset l 0 $l }
p
#=> ok {1 2 {1 2} 1} 2 {1 2} 1

#: an argument that is changed is a copy
proc grow {l} { lappend l x; llength $l }
proc p {} { set l {a b}; list [grow $l] [grow $l] $l }
p
#=> ok 3 3 {a b}

#: a variable is passed by name beside one of its items
proc put {name item} { upvar 1 $name l; set l {}; lappend l $item $item }
proc p {} { set l {a b}; put l [lindex $l 1]; put l $l; set l }
p
#=> ok {b b} {b b}

#: an array is passed by name through two procs
proc bump {name key} { upvar 1 $name a; incr a($key) }
proc twice {name key} { upvar 1 $name b; bump b $key; bump b $key }
proc p {} { foreach key {x y x} { twice counts $key }; lsort -stride 2 [array get counts] }
p
#=> ok x 4 y 2

#: a scalar that is passed by name is used as an array
proc bump {name} { upvar 1 $name a; set a(k) 1 }
proc p {} { set s 1; for {set i 0} {$i < 2} {incr i} { bump s } }
list [catch p message options] $message [dict get $options -errorinfo]
#=> ok 1 {can't set "a(k)": variable isn't array} {can't set "a(k)": variable isn't array\n    while executing\n"set a(k) 1 "\n    (procedure "bump" line 1)\n    invoked from within\n"bump s "\n    (procedure "p" line 1)\n    invoked from within\n"p"}

#: a name that is also read as a value
proc label {name} { upvar 1 $name v; set v $name=$v }
proc p {} { set x 1; label x; label x; set x }
p
#=> ok x=x=1

#: defaults and args in direct calls
proc f {a {b 2} {c {two words}} args} { list $a $b $c $args }
proc p {} { list [f 1] [f 1 x] [f 1 x y] [f 1 x y z {w v}] }
p
#=> ok {1 2 {two words} {}} {1 x {two words} {}} {1 x y {}} {1 x y {z {w v}}}

#: the same body is given other defaults
proc f {{a 1}} { expr {$a + 1} }
proc p {} { f }
set first [p]
proc f {{a 10}} [info body f]
list $first [p]
#=> ok 2 11

#: the trace of an error through direct calls
proc inner {a {b 2} args} { set a changed; error "no $b" }
proc middle {name n} { upvar 1 $name v; inner $n x y z }
proc outer {n} { set v 1; middle v [expr {$n + 1}] }
catch {outer 1} message options
list [dict get $options -errorinfo] [lrange [dict get $options -errorstack] 2 end]
#=> ok {no x\n    while executing\n"error "no $b" "\n    (procedure "inner" line 1)\n    invoked from within\n"inner $n x y z "\n    (procedure "middle" line 1)\n    invoked from within\n"middle v [expr {$n + 1}] "\n    (procedure "outer" line 1)\n    invoked from within\n"outer 1"} {CALL {inner 2 x y z} CALL {middle v 2} CALL {outer 1}}

#: return codes cross direct calls
proc skip {n} { if {$n == 1} { return -code continue }; if {$n == 3} { return -code break }; return $n }
proc far {} { return -level 2 early }
proc p {} { for {set i 0} {$i < 9} {incr i} { lappend seen [skip $i] }; set seen }
proc q {} { far; return late }
proc r {} { list [p] [q] }
r
#=> ok {0 2} early

#: endless recursion of a sealed proc
proc down {n} { down [expr {$n + 1}] }
down 0
#=> error too many nested evaluations (infinite loop?)

#: an integer variable that is not set yet
proc p {flag} { if {$flag} { set n 1 }; list [info exists n] [expr {$n + 1}] }
proc q {} { incr n; incr n 2 }
list [p 1] [catch {p 0} message] $message [q]
#=> ok {1 2} 1 {can't read "n": no such variable} 3

#: integers at the ends of their ranges
proc p {x} {
    set a [expr {$x & 0x7fffffffffffffff}]; set b [expr {$x & 0xffffffff}]; set c [expr {$x % -7}]
    list [expr {$a + 1}] [expr {$b * $b}] [expr {$b << 31}] [expr {$b << 32}] [expr {-$a - 2}] [expr {~$a}] \
        [expr {$c * $a}] [expr {($a | $b) ^ $c}] [expr {$c / 2}] [expr {$c >> 70}]
}
list [p -1] [p 123456789012345678901234567890]
#=> ok {9223372036854775808 18446744065119617025 9223372034707292160 18446744069414584320 -9223372036854775809 -9223372036854775808 -9223372036854775807 -9223372036854775808 -1 -1} {4860475736982489811 1723324077962236996 2819118577775280128 5638237155550560256 -4860475736982489812 -4860475736982489811 0 4860475736982489810 0 0}

#: a counter that starts near the top
proc p {} { for {set i 9223372036854775806} {$i < 9223372036854775810} {incr i} { lappend seen $i }; set seen }
p
#=> ok 9223372036854775806 9223372036854775807 9223372036854775808 9223372036854775809

#: a double variable meets other operands
proc p {x} { set sum 0.0; set sum [expr {$sum + $x}]; set sum [expr {$sum * $x}]; list $sum [expr {$sum > 1.0}] }
list [p 2] [p 0x10] [p 100000000000000000000] [p Inf] [catch {p word} m] $m [catch {p NaN} m] $m
#=> ok {4.0 1} {256.0 1} {1e+40 1} {Inf 1} 1 {can't use non-numeric string as operand of "+"} 1 {can't use non-numeric floating-point value as operand of "+"}

#: a double that is written out keeps its text under tcl_precision
proc p {} { set a 1.0; set b 0.1; set c 10.0; list $a $b $c [expr {$c * 1}] }
set tcl_precision 1
set result [join [p]]
set tcl_precision 0
set result
#=> ok 1.0 0.1 10.0 10.0

#: a loop makes an array of a namespace's variable
namespace eval n { variable a }
proc n::fill {} { variable a; for {set i 0} {$i < 3} {incr i} { set a($i) $i } }
n::fill
namespace eval n { upvar 0 a(0) first; list $first [lsort [array names a]] }
#=> ok 0 {0 1 2}

#: a loop uses an element both through its array and through a link
proc p {} { set a(k) 1; upvar 0 a(k) v; for {set i 0} {$i < 3} {incr i} { incr v; incr a(k) $v }; list $v $a(k) }
p
#=> ok 22 22

#: a loop uses an array with a traced element
proc p {} { for {set i 0} {$i < 3} {incr i} { set ::a($i) [expr {$i * 2}] } }
trace add variable a(1) write {apply {args { lappend ::seen [uplevel 1 {set i}] }}}
p
set seen
#=> ok 1

#: a loop that fails leaves its lists as they were reached
set l {}
catch { for {set i 0} {$i < 5} {incr i} { lappend l [expr {6 / (2 - $i)}] } } message
list $l $i $message
#=> ok {3 6} 2 {divide by zero}

#: a loop reads a global that does not exist
catch { for {set i 0} {$i < 2} {incr i} { set x [expr {$missing + 1}] } } message options
list $message [dict get $options -errorcode] [info exists missing]
#=> ok {can't read "missing": no such variable} {TCL LOOKUP VARNAME missing} 0

#: asking for an element does not disturb a scalar
proc p {} { set s 1; list [info exists s(k)] $s [info exists u(k)] [info exists u] [incr s] }
p
#=> ok 0 1 0 0 2

#: names in parts
namespace eval a::b { variable x 1; variable t; array set t {k 2} }
proc p {ns tail} {
    variable ${ns}::x; upvar 0 ${ns}::$tail y; namespace upvar $ns t u
    incr ${ns}::t(k); lappend ${ns}::t(new) item; set ${ns}::fresh 5
    list $x $y $u(k) [set ${ns}::t(new)] [info exists ${ns}::t(none)] [info exists ${ns}::nothing]
}
list [p ::a::b x] [p a::b t(k)] [catch {p ::a::c x} message] $message
#=> ok {1 1 3 item 0 0} {1 4 4 {item item} 0 0} 1 {can't access "::a::c::x": parent namespace doesn't exist}

#: parts that do not mean what they seem to
namespace eval a { variable x 1; array set t {k 2} }
set {odd(::x)} 3; set {odd(a(b)} 4
proc p {ns key array} { list [catch {set ${ns}::x} m] $m [catch {set ${ns}::$key} m] $m [catch {set ${array}(b)} m] $m }
list [p ::a: t(k) ::odd(a] [p ::odd( x) ::a::x] [p :: a::x ::a::t]
#=> ok {0 1 0 2 0 4} {1 {can't read "::odd(::x": no such variable} 0 3 1 {can't read "::a::x(b)": variable isn't array}} {1 {can't read "::::x": no such variable} 0 1 1 {can't read "::a::t(b)": no such element in array}}

#: a traced variable whose name is in parts
namespace eval a { variable t; array set t {k 1} }
trace add variable a::t {read write} {lappend ::seen}
proc p {ns} { incr ${ns}::t(k); set ${ns}::t(k) }
list [p ::a] $seen
#=> ok 2 {::a::t k read ::a::t k write ::a::t k read}

#: lists made with expansion
proc p {a b} { set l [list {*}$a x {*}$b]; lappend l {*}$a; lappend l {*}{}; list $l [list {*}$a] }
list [p {1  2} {{3 4}}] [catch {p \{ 1} message] $message
#=> ok {{1 2 x {3 4} 1 2} {1 2}} 1 {unmatched open brace in list}

#: switch takes the first of two equal patterns, and compares text
proc p {x} { switch -- $x { 1 { return one } 01 { return padded } 1 { return again } 1.0 { return real } default { return other } } }
list [p 1] [p 01] [p [expr {1.0}]] [p [expr {0x1}]] [p default] [p {}]
#=> ok one padded real one other other

#: a comparison with a word compares text
proc p {x} { list [expr {$x == ""}] [expr {$x != "abc"}] [expr {"inf" == $x}] [expr {$x == "0x1"}] }
list [p {}] [p abc] [p Inf] [p 1]
#=> ok {1 1 0 0} {0 0 0 0} {0 1 1 0} {0 1 0 1}

#: a built-in that one of its own arguments redefines
proc swap {} { proc ::lindex {args} { return new }; return {a b} }
proc p {} { lindex [swap] 0 }
list [p] [p]
#=> ok a new

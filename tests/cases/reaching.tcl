# What would break sealed code that uses a namespace's variables, catches errors or passes elements.

#: a sealed proc uses its namespace's variables, wherever it is called from
namespace eval a { variable n 1; proc next {} { variable n; incr n } }
namespace eval b { variable n 100; proc twice {} { variable n; expr {[::a::next] + [::a::next] + $n} } }
list [b::twice] [b::twice] $a::n $b::n
#=> ok 105 109 5 100

#: one body in two namespaces
foreach space {a b} {
    namespace eval $space { variable n 0; proc next {} { variable n; incr n }; proc run {} { next } }
}
proc both {} { list [a::run] [a::run] [b::run] }
list [both] [both] $a::n $b::n
#=> ok {1 2 1} {3 4 2} 4 2

#: a proc that is renamed into another namespace
namespace eval a { variable n 1; proc get {} { variable n; return $n } }
namespace eval b { variable n 2 }
set first [list [a::get] [a::get]]
rename a::get b::get
list $first [b::get] [b::get]
#=> ok {1 1} 2 2

#: a sealed proc makes the variable that it declares
namespace eval a { proc start {} { variable fresh; variable never; set fresh 1 } }
proc run {} { a::start }
list [info vars a::*] [run] [lsort [info vars a::*]] [info exists a::never]
#=> ok {} 1 {::a::fresh ::a::never} 0

#: a variable that is unset between calls
namespace eval a { proc next {} { variable n; incr n } }
proc run {} { a::next; a::next }
set first [run]
unset a::n
list $first [info vars a::*] [run]
#=> ok 2 {} 2

#: a namespace that is deleted and made again
proc next {} { variable ::a::n; incr n }
namespace eval a {}
set first [list [next] [next]]
namespace delete a
lappend first [catch next message] $message
namespace eval a { variable n 7 }
lappend first [next]
#=> ok 1 2 1 {can't access "::a::n": parent namespace doesn't exist} 8

#: a trace that is added between calls sees every frame
proc next {} { global n; set local 5; incr n }
proc run {} { set outer 6; next }
proc watch args { lappend ::log [info level] [uplevel 1 {set local}] [uplevel 2 {set outer}] }
run; run
set add {trace add variable}
{*}$add [string tolower N] write watch
list [run] $log
#=> ok 3 {3 5 6}

#: a trace on an element of a namespace's array
proc bump {key} { global table; set local 5; incr table($key) }
proc watch args { lappend ::log [uplevel 1 {set local}] }
bump k; bump k
set add {trace add variable}
{*}$add [string tolower TABLE(k)] write watch
list [bump j] [bump k] $log
#=> ok 1 3 5

#: a namespace's variable becomes a link to a traced one
proc get {} { global alias; set local 5; info exists alias }
proc watch args { lappend ::log [uplevel 1 {set local}] }
set real 1
set add {trace add variable}
{*}$add [string tolower REAL] read watch
set before [list [get] [get]]
upvar #0 real alias
list $before [get] $log
#=> ok {0 0} 1 5

#: qualified names in a sealed proc
namespace eval a { variable n 1; variable t; array set t {k 1} }
proc bump {} { incr ::a::n; incr ::a::t(k) $::a::n; set ::made $::a::t(k) }
proc missing {} { set ::nowhere::n 1 }
list [bump] [bump] $made [catch missing message] $message
#=> ok 3 6 6 1 {can't set "::nowhere::n": parent namespace doesn't exist}

#: two names for one variable in a sealed proc
proc run {} { global n; variable n; set n 1 }
proc alias {} { upvar #0 n a; upvar #0 n b; set a 1; incr b; expr {$a + $b + $::n} }
list [run] [alias]
#=> ok 1 6

#: a link in place of a local that is set
proc run {} { set n 1; global n; set n }
list [catch run message] $message
#=> ok 1 {variable "n" already exists}

#: a loop and its callee use one variable
proc bump {} { global n; incr n }
proc run {} { global n; for {set n 0} {$n < 6} {incr n} { lappend seen $n [bump] }; set seen }
list [run] $n
#=> ok {0 1 2 3 4 5} 6

#: the same at the top level
proc bump {} { global n; incr n }
for {set n 0} {$n < 6} {incr n} { lappend seen $n [bump] }
set seen
#=> ok 0 1 2 3 4 5

#: the same through a link that is made at run time
proc bump {} { global n; incr n }
proc named {name} { global $name; for {set n 0} {$n < 4} {incr n} { lappend seen $n [bump] }; set seen }
proc link {} { uplevel 1 {upvar #0 n m} }
proc behind {} { link; for {set m 0} {$m < 4} {incr m} { lappend seen $m [bump] }; set seen }
list [named n] [behind]
#=> ok {0 1 2 3} {0 1 2 3}

#: the same in a method
namespace eval a { proc bump {} { incr ::a::n } }
oo::class create C {
    variable m
    method run {} { for {set m 0} {$m < 4} {incr m} { lappend seen [expr {$m + [::a::bump]}] }; set seen }
}
[C new] run
#=> ok 1 3 5 7

#: a namespace's variable is passed by name to a proc that also names it
proc both {name} { upvar 1 $name v; global n; incr v; incr n; list $v $n }
proc run {} { global n; set n 0; foreach turn {1 2} { lappend seen [both n] }; set seen }
proc own {} { set v 10; foreach turn {1 2} { lappend seen [both v] }; set seen }
list [run] [own]
#=> ok {{2 2} {4 4}} {{11 5} {12 6}}

#: an error in a sealed proc that uses a namespace's variable
namespace eval a { variable t; array set t {}; proc get {} { variable t; return $t } }
proc run {} { a::get }
catch run
set ::errorInfo
#=> ok can't read "t": variable is array\n    while executing\n"return $t "\n    (procedure "a::get" line 1)\n    invoked from within\n"a::get "\n    (procedure "run" line 1)\n    invoked from within\n"run"

#: a sealed loop catches errors and goes on with its variables
proc invert {n} { expr {12 / $n} }
proc run {} {
    set scalar 1
    for {set i -1} {$i < 2} {incr i} {
        lappend seen [catch { invert $i } result] $result
        lappend seen [catch { set scalar(k) } message] $message [incr scalar]
        lappend seen [catch { lset never 0 1 }] [info exists never]
        lappend seen [catch { set later(k) }] [info exists later]
    }
    list $seen [set later 1]
}
run
#=> ok {0 -12 1 {can't read "scalar(k)": variable isn't array} 2 1 0 1 0 1 {divide by zero} 1 {can't read "scalar(k)": variable isn't array} 3 1 0 1 0 0 12 1 {can't read "scalar(k)": variable isn't array} 4 1 0 1 0} 1

#: a sealed loop reads what it has caught
proc run {} {
    global errorCode
    for {set i 0} {$i < 2} {incr i} {
        catch { error failed {} [list CASE [expr {$i + 1}]] } message options
        lappend seen $errorCode $::errorCode [dict get $options -errorcode]
    }
    set seen
}
run
#=> ok {CASE 1} {CASE 1} {CASE 1} {CASE 2} {CASE 2} {CASE 2}

#: jumps through try in a sealed loop
proc run {} {
    for {set i 0} {$i < 9} {incr i} {
        try {
            if {$i == 1} continue
            if {$i == 2} { error two }
            if {$i == 4} break
            lappend seen $i
        } on error message { lappend seen $message } finally { lappend seen . }
    }
    foreach i {1 2} { try { if {$i > 1} { return $seen } } finally { set seen lost } }
}
run
#=> ok lost

#: a trace on errorInfo sees the variables of a loop
proc watch args { if {![info exists ::seen]} { set ::seen [uplevel 1 {info exists total}] } }
proc run {} { set total 0; for {set i 1} {$i > -1} {incr i -1} { incr total [expr {1 / $i}] } }
catch run
trace add variable ::errorInfo write watch
catch run
set seen
#=> ok 1

#: elements by name
proc bump {name {by 1}} { upvar 1 $name v; incr v $by }
proc run {} {
    foreach key {a b a {x y} ) ( {} 0 00 a} { bump table($key); bump table(all) 2; bump table(<$key,$key>) }
    lsort -stride 2 [array get table]
}
run
#=> ok {} 1 ( 1 ) 1 0 1 00 1 <(,(> 1 <),)> 1 <,> 1 <0,0> 1 <00,00> 1 <a,a> 3 <b,b> 1 {<x y,x y>} 1 a 3 all 20 b 1 {x y} 1

#: an element that the callee does not set
proc has {name} { upvar 1 $name v; info exists v }
proc run {} { foreach key {a b} { lappend seen [has table($key)] [info exists table($key)] }; list $seen [array exists table] [array size table] }
run
#=> ok {0 0 0 0} 1 0

#: an element of a scalar
proc bump {name by} { upvar 1 $name v; incr v $by }
proc run {key} { set table 1; bump table($key) 2 }
catch { run k } message options
list $message [dict get $options -errorcode] [dict get $options -errorinfo]
#=> ok {can't access "table(k)": variable isn't array} {TCL LOOKUP VARNAME table} {can't access "table(k)": variable isn't array\n    while executing\n"upvar 1 $name v"\n    (procedure "bump" line 1)\n    invoked from within\n"bump table($key) 2 "\n    (procedure "run" line 1)\n    invoked from within\n"run k "}

#: an error in a proc that was passed an element
proc bump {name by} { upvar 1 $name v; append v 0; incr v $by }
proc run {} {
    set table(k) 1
    foreach by {1 x 2} { catch { bump table(k) $by } }
    list $table(k) $::errorInfo
}
run
#=> ok 1102 {expected integer but got "x"\n    (reading increment)\n    invoked from within\n"incr v $by "\n    (procedure "bump" line 1)\n    invoked from within\n"bump table(k) $by "}

#: an element is no array
proc put {name} { upvar 1 $name v; set v(k) 1 }
proc pass {name} { upvar 1 $name v; put v }
proc run {} { foreach key {a b} { lappend seen [catch { put t($key) } m] $m [catch { pass t($key) } m] $m }; set seen }
run
#=> ok 1 {can't set "v(k)": variable isn't array} 1 {can't set "v(k)": variable isn't array} 1 {can't set "v(k)": variable isn't array} 1 {can't set "v(k)": variable isn't array}

#: two elements, and an element with its array
proc swap {left right} { upvar 1 $left a $right b; set held $a; set a $b; set b $held }
proc count {whole part} { upvar 1 $whole t $part v; incr v; set t(k) }
proc run {} {
    set t(k) 1; set t(j) 2; set plain 3
    foreach key {k j} { swap t(k) t($key); swap plain t($key); lappend seen [count t t(k)] }
    list $seen $t(k) $t(j) $plain
}
run
#=> ok {4 3} 3 1 4

#: an element that has another name
proc bump {name} { upvar 1 $name v; incr v }
proc run {} {
    set t(k) 1
    upvar 0 t(k) other
    for {set i 0} {$i < 3} {incr i} { bump t(k); lappend seen $other }
    set seen
}
run
#=> ok 2 3 4

#: a key is substituted in its turn
proc put {before name after} { upvar 1 $name v; set v $before,$after }
proc run {} { set i 0; foreach turn {1 2} { put [incr i] t([incr i]) [incr i] }; lsort -stride 2 [array get t] }
run
#=> ok 2 1,3 5 4,6

#: a small proc that calls itself fails deep down
proc down {n} { if {$n == 0} { error bottom }; expr {[down [expr {$n - 1}]] + 1} }
catch { down 3 }
set ::errorInfo
#=> ok bottom\n    while executing\n"error bottom "\n    (procedure "down" line 1)\n    invoked from within\n"down [expr {$n - 1}]"\n    (procedure "down" line 1)\n    invoked from within\n"down [expr {$n - 1}]"\n    (procedure "down" line 1)\n    invoked from within\n"down [expr {$n - 1}]"\n    (procedure "down" line 1)\n    invoked from within\n"down 3 "

#: a small proc that calls itself keeps its constants and its variables
namespace eval a { proc down {n} { variable calls; incr calls; if {$n} { return "[down [expr {$n - 1}]] up" }; return bottom } }
proc forever {n} { forever [incr n] }
list [a::down 3] $a::calls [catch { forever 0 } message] $message
#=> ok {bottom up up up} 4 1 {too many nested evaluations (infinite loop?)}

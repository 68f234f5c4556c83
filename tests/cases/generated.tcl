# Faults that the generated programs and the fuzzers found, each reduced to its cause.

#: variable sets nothing when it cannot make the link
proc p {y} { variable y 5 }
list [catch {p 1} m] $m [info exists ::y]
#=> ok 1 {variable "y" already exists} 0

#: unsetting a missing element fires none of the array's traces
set t(k) 1
trace add variable t unset {lappend ::log}
list [catch {unset t(other)} m] $m [unset t(k)] [unset -nocomplain t(k)] $log
#=> ok 1 {can't unset "t(other)": no such element in array} {} {} {t k unset}

#: an unset variable hides the global one for as long as something links to it
set b global
namespace eval n {}
proc p {} { namespace upvar ::n b link; namespace eval ::n { list [catch {set b} m] $m } }
list [p] [namespace eval n { set b }]
#=> ok {1 {can't read "b": no such variable}} global

#: subst of an open brace that ends in a backslash and a wide character
list [catch {subst "\[set v 1; list \{\\\u0223"} m] $m [info exists v]
#=> ok 1 {missing close-brace} 1

#: an unset global variable is not found from a namespace once its link has gone
proc p {} { upvar 1 b link }
set b 1; p; set b
namespace eval n { unset b; set b 2 }
list [info exists b] [info exists n::b]
#=> ok 0 1

#: a change that fails after a failed read trace keeps the value
proc veto args { error no }
set a 5; set d {k 1}
trace add variable a read veto; trace add variable d read veto
set codes [list [catch { incr a 2.0 }] [catch { dict incr d k x }]]
trace remove variable a read veto; trace remove variable d read veto
list $codes $a $d
#=> ok {1 1} 5 {k 1}

#: a change that follows a failed read trace starts from nothing
proc veto args { error no }
set a 5; set l {x y}; set d {k 1}; set e {x y}
foreach name {a l d e} { trace add variable $name read veto }
list [incr a] [lappend l p q] [dict set d j 2] [lappend e]
#=> ok 1 {p q} {j 2} {}

#: the unset traces of locals that the body only names fire first
proc watch {name key op} { lappend ::log $name }
proc run {x y} {
    trace add variable y unset watch
    trace add variable t unset watch
    trace add variable x unset watch
    foreach name {u a} { trace add variable $name unset watch }
}
run 1 2
set log
#=> ok t a u x y

#: a choice between operators keeps the spelling of its other branch
set a 3; set h 0x10
list [expr {$a > 1 ? 1e308 : -5}] [expr {$a > 1 ? $h : $a + 1}] [expr {$a > 1 ? $h : $a}] [expr {$a ? $h : -5}] \
    [expr {abs($a) ? $h : -$a}] [expr {$a < 1 ? $a + 1 : $h}] [expr {$a > 1 ? ($a ? $h : -1) : -$a}] \
    [expr {$a > 1 ? $h : $a ? -2 : -1}] [expr {$a < 1 ? $h : $a ? $h : -1}] [expr {$a < 1 ? 1 : $a > 1 ? $h : -1}]
#=> ok 1e308 0x10 16 16 16 16 16 0x10 16 0x10

#: a tail call from a namespace that has been deleted
namespace eval n { proc p {} { namespace delete ::n; tailcall list 1 } }
set seen [list [catch n::p message] $message $errorCode]
namespace eval n { proc p {} { namespace delete ::n; namespace eval ::n { proc list args { return new } }; tailcall list 1 } }
lappend seen [n::p]
#=> ok 1 {namespace "::n" not found} {TCL LOOKUP NAMESPACE ::n} new

#: a link that fails leaves a variable that hides a global one
set b 4
namespace eval n {}
proc p {x} { upvar #0 n::b x }
catch { p 1 }
list [info vars n::*] [namespace eval n { info exists b }] [namespace eval n { unset -nocomplain b; info exists b }] \
    [namespace eval n { set b 1; unset b; info exists b }]
#=> ok {} 0 0 0

#: a link that fails does not keep a variable that was set
set b 4
namespace eval n { variable b 1 }
proc p {x} { upvar #0 n::b x }
catch { p 1 }
namespace eval n { unset b; info exists b }
#=> ok 1

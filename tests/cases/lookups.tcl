# What would go wrong if a namespace or a command were remembered for too long.

#: a remembered path does not find a namespace that has been deleted and made again
set path ::shop::till
namespace eval $path { variable sum 1 }
set before [namespace eval $path { set sum }]
namespace delete ::shop
set gone [namespace exists $path]
namespace eval ::shop::till { variable sum 2 }
list $before $gone [namespace eval $path { set sum }] [set ${path}::sum]
#=> ok 1 0 2 2

#: a namespace inside one that is deleted but still running cannot be found from the top
set top ::outer; set path ::outer::inner
namespace eval $path { proc f {} {} }
namespace exists $path
namespace eval ::outer {
    namespace delete ::outer
    list [namespace exists $::top\::inner] [namespace exists inner] [info commands ::outer::inner::f]
}
#=> ok 0 1 {}

#: a remembered relative path depends on where it starts
set path some::where
namespace eval a::some::where {}
namespace eval b::some::where {}
lmap start {a b a} { namespace eval $start [list namespace eval $path {namespace current}] }
#=> ok ::a::some::where ::b::some::where ::a::some::where

#: a remembered path means nothing in another interpreter
set path ::only::here
namespace eval $path {}
interp create child
list [namespace exists $path] [child eval [list namespace exists $path]] [namespace exists $path]
#=> ok 1 0 1

#: paths with spare colons
namespace eval ::a::b {}
namespace eval ::a: {}
lmap path {::a::b ::a:::b ::::a::b:: a::b::: ::a: ::a::: :: ::: :a} {
    if {[namespace exists $path]} { namespace eval $path {namespace current} }
}
#=> ok ::a::b ::a::b ::a::b ::a::b ::a: ::a :: :: {}

#: children with literal, relative and full patterns
foreach name {one two three} { namespace eval ::p::$name {} }
namespace eval {::odd*::x} {}
list [namespace children ::p on?] [namespace children ::p ::p::tw?] [lsort [namespace children ::p t*]] \
    [lsort [namespace children ::p ::*e]] [namespace children ::p ::q::one] [namespace children ::p one::x] \
    [namespace children :: p] [namespace children {::odd*} x] [namespace children {::odd*}]
#=> ok ::p::one ::p::two {::p::three ::p::two} {::p::one ::p::three} {} {} ::p ::odd*::x ::odd*::x

#: a command that hides a built-in reaches only the namespaces that search for it now
namespace eval lib {}
namespace eval user { namespace path ::lib }
namespace eval former { namespace path ::lib; namespace path {} }
proc lib::llength {args} { return mine }
list [namespace eval user { llength {a b} }] [namespace eval former { llength {a b c} }]
#=> ok mine 3

#: a namespace hides a built-in from its searchers when its own path has hidden it already
namespace eval far { proc llength {args} { return far } }
namespace eval near {}
namespace eval user { namespace path ::near }
namespace eval near { namespace path ::far; proc llength {args} { return near } }
namespace eval user { llength {a b} }
#=> ok near

#: namespaces and imports are deleted in order at any depth
proc note {old args} { lappend ::order $old }
foreach path {::a ::a::b ::a::b::c} {
    namespace eval $path { proc f {} {}; namespace export f }
    trace add command ${path}::f delete note
}
namespace eval x { namespace import ::a::f; namespace export f }
namespace eval y { namespace import ::x::f }
trace add command x::f delete note
trace add command y::f delete note
namespace delete a
set order
#=> ok ::a::f ::x::f ::y::f ::a::b::f ::a::b::c::f

#: import and forget of one name among many
namespace eval lib { foreach name {a b c} { proc $name {} {} }; namespace export a b }
namespace eval user {
    namespace import ::lib::a ::lib::c ::lib::b
    namespace forget a c
    namespace import
}
#=> ok b

#: a trace whose script is not a list gets each access's own words
proc note {name key operation} { lappend ::seen $key }
trace add variable a write {set ::fired 1; note}
foreach key {x x y x} { set a($key) 1 }
set seen
#=> ok x x y x

#: a trace whose script is not a list counts towards the depth limit
trace add variable log write {set ::log([incr ::n]) changed ;#}
catch {set log(0) start} message
string range $message end-44 end
#=> ok  too many nested evaluations (infinite loop?)

#: slots are instances of oo::Slot
info object class oo::define::mixin
#=> ok ::oo::Slot

#: an alias, an ensemble and a forward keep their first words through recursion
proc count {tag n again} { if {$n} { {*}$again [expr {$n - 1}] $again }; lappend ::seen $tag$n }
interp alias {} by_alias {} count a
namespace ensemble create -command by -map {ensemble {count e}}
oo::object create o
oo::objdefine o forward go count f
foreach again {by_alias {by ensemble} {o go}} { {*}$again 2 $again }
set seen
#=> ok a0 a1 a2 e0 e1 e2 f0 f1 f2

#: the command of a trace is looked up from wherever the variable is used
proc note {args} { lappend ::seen top }
namespace eval shop { proc note {args} { lappend ::seen shop } }
trace add variable v write note
set v 1
namespace eval shop { set ::v 2 }
proc note {args} { lappend ::seen new }
set v 3
set seen
#=> ok top shop new

#: info commands gives the usual spelling of a full name
namespace eval a::b { proc c {} {} }
lmap name {::a::b::c ::a:::b::c ::a::b::d ::set ::no::c} { info commands $name }
#=> ok ::a::b::c ::a::b::c {} ::set {}

#: lambdas that are rebuilt around one short body keep their own parameters
proc peek {} { uplevel 1 {info locals} }
lmap formals {a a {a {b 2}} c} { apply [list $formals peek] 1 }
#=> ok a a {a b} c

#: a computed name means another command in each namespace
foreach space {a b} { namespace eval $space [list proc who {} [list return $space]] }
proc who {} { return top }
set call {{name} { $name }}
lmap space {a b {} a} { apply [list {*}$call ::$space] [string range xwho 1 end] }
#=> ok a b top a

#: a name that is put together for each call follows its command
namespace eval a_long_namespace { proc one {} { return 1 } }
proc call {tail} { ::a_long_namespace::$tail }
set seen [list [call one] [call one]]
proc a_long_namespace::one {} { return 2 }
lappend seen [call one]
rename a_long_namespace::one a_long_namespace::two
lappend seen [catch { call one }] [call two]
#=> ok 1 1 2 1 2

#: many computed names in turn
for {set i 0} {$i < 300} {incr i} { proc p$i {} [list return $i]; proc a_longer_name_$i {} [list return -$i] }
set sum 0
foreach round {1 2} { for {set i 0} {$i < 300} {incr i} { incr sum [expr {3 * [p$i] + [a_longer_name_$i]}] } }
set sum
#=> ok 179400

#: a short name of an object that is destroyed and made again
oo::class create C { constructor v { variable n $v }; method get {} { variable n; return $n } }
set name obj
C create obj 1
set seen [$name get]
$name destroy
lappend seen [catch { $name get }]
C create obj 2
lappend seen [$name get]
#=> ok 1 1 2

#: a variable of a computed namespace is unset, linked, and deleted with its namespace
set space ::a_long_namespace
namespace eval $space { variable n 1; variable other 9 }
proc get {space} { namespace upvar $space n v; list [info exists v] [catch { set ${space}::n } value] $value }
set seen [list [get $space] [get $space]]
unset ${space}::n
lappend seen [get $space]
namespace eval $space { upvar 0 other n }
lappend seen [get $space] [get $space]
namespace delete $space
lappend seen [catch { get $space }]
namespace eval $space { variable n 2 }
lappend seen [get $space]
#=> ok {1 0 1} {1 0 1} {0 1 {can't read "::a_long_namespace::n": no such variable}} {1 0 9} {1 0 9} 1 {1 0 2}

#: the qualified name of an element is read again after its array has gone
namespace eval a { variable table; set table(k) 1 }
set name ::a::table(k)
set seen [list [set $name] [set $name]]
namespace delete a
lappend seen [catch { set $name } message] $message
namespace eval a { variable table; set table(k) 2 }
trace add variable ::a::table read {apply {args { incr ::reads }}}
lappend seen [set $name] $reads
#=> ok 1 1 1 {can't read "::a::table(k)": no such variable} 2 1

#: a read trace is added to a variable that has a write trace
proc note {op args} { lappend ::log $op }
proc run {} {
    set n 1
    trace add variable n write {note write}
    set copy $n
    trace add variable n read {note read}
    set copy $n
    trace remove variable n read {note read}
    set copy $n
    incr n
}
list [run] $log
#=> ok 2 {read write}

#: the first pattern of a switch wins, plain or not
proc pick {word} { switch -glob -- $word { ab { return 1 } a* { return 2 } ac { return 3 } b { return 4 } {\*} { return 5 } b { return 6 } * { return 7 } } }
lmap word {ab ac b * {\*} {}} { pick $word }
#=> ok 1 2 4 5 7 7

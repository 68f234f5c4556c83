# Versions, the package registry, index files, modules and auto-loading.

#: versions are compared field by field
lmap {a b} {1.3 1.3.0 1.10 1.9 1a1 1b1 1b9 1 01.2 1.2 2 1.99999999999999999999999} { package vcompare $a $b }
#=> ok 0 1 -1 -1 0 1

#: the three forms of requirement
lmap {version wanted} {1.5 1.2 2.0 1.2 2a0 1.2 1.2a1 1.2 3 1.2- 2 1-2 2a1 1-2 1.9 1-2 1.2 1.2-1.2 1.2.1 1.2-1.2} {
    package vsatisfies $version $wanted
}
#=> ok 1 0 0 1 1 0 0 1 1 0

#: the latest stable version that fits is loaded
package unknown {}
foreach name {a b c d} { foreach v {1.0 1.2 1.3b1 2.0} { package ifneeded $name $v [list package provide $name $v] } }
list [package require a] [package require b 1] [package require -exact c 1.0] [package prefer latest] \
    [package require d 1] [package prefer stable] [package versions a] [package present b 1.1]
#=> ok 2.0 1.2 1.0 latest 1.3b1 latest {1.0 1.2 1.3b1 2.0} 1.2

#: a load script runs at the top level, once
package ifneeded p 1 {lappend ::levels [info level] [namespace current]; package provide p 1}
namespace eval n { proc q {} { package require p; package require p } }; n::q; set levels
#=> ok 0 ::

#: load scripts that go wrong
package unknown {}
lmap script {{} {package provide p 2} {package require p} break {package provide p 1; error x}} {
    package ifneeded p 1 $script; catch {package require p} message options
    list $message [dict get $options -errorcode] [package provide p]
}
#=> ok {{attempt to provide package p 1 failed: no version of package p provided} {TCL PACKAGE UNPROVIDED} {}} {{attempt to provide package p 1 failed: package p 2 provided instead} {TCL PACKAGE WRONGPROVIDE} {}} {{circular package dependency: attempt to provide p 1 requires p} {TCL PACKAGE CIRCULARITY} {}} {{attempt to provide package p 1 failed: bad return code: 3} {TCL PACKAGE BADRESULT} {}} {x NONE {}}

#: requests that cannot be met
package unknown {}; package provide p 1.5
lmap words {
    {require q 1 3-} {require -exact q 1.2} {require p 2} {present q 1.2} {provide p 2} {require p x}
    {require p 1-2-3} {require -exact p} {vcompare 1a1b2 1} {prefer x} nothing
} { catch {package {*}$words} message options; list $message [dict get $options -errorcode] }
#=> ok {{can't find package q 1 3-} {TCL PACKAGE UNFOUND}} {{can't find package q exactly 1.2} {TCL PACKAGE UNFOUND}} {{version conflict for package "p": have 1.5, need 2} {TCL PACKAGE VERSIONCONFLICT}} {{package q 1.2 is not present} {TCL LOOKUP PACKAGE q}} {{conflicting versions provided for package "p": 1.5, then 2} {TCL PACKAGE VERSIONCONFLICT}} {{expected version number but got "x"} {TCL VALUE VERSION}} {{expected versionMin-versionMax but got "1-2-3"} {TCL VALUE VERSIONRANGE}} {{wrong # args: should be "package require ?-exact? package ?requirement ...?"} {TCL WRONGARGS}} {{expected version number but got "1a1b2"} {TCL VALUE VERSION}} {{bad preference "x": must be latest or stable} {TCL LOOKUP INDEX preference x}} {{bad option "nothing": must be forget, ifneeded, names, prefer, present, provide, require, unknown, vcompare, versions, or vsatisfies} {TCL LOOKUP INDEX option nothing}}

#: the finder is asked last, with the requirements
proc finder {name args} { lappend ::asked $name $args; package ifneeded $name 1.1 "package provide $name 1.1" }
package unknown finder
list [package require a] [package require b 1 3-] [package require -exact c 1.1] [package forget a] \
    [package provide a] $asked
#=> ok 1.1 1.1 1.1 {} {} {a 0- b {1 3-} c 1.1-1.1}

#: index files are found along auto_path, and may extend it
close [file tempfile d]; file delete $d; file mkdir $d/one/p $d/two/q
proc save {name text} { set f [open $name w]; puts $f $text; close $f }
save $d/one/p/pkgIndex.tcl {lappend ::auto_path [file join $dir .. .. two]; set leaked 1}
save $d/two/q/pkgIndex.tcl {package ifneeded q 2.1 [list source [file join $dir q.tcl]]}
save $d/two/q/q.tcl {package provide q 2.1; proc q {} { return loaded }}
auto_load tclPkgUnknown; tcl::tm::path list; set auto_path [list $d/one]
set seen [list [package require q] [q] [info exists leaked] [info exists dir]]
file delete -force $d; set seen
#=> ok 2.1 loaded 0 0

#: modules are found by their file names
close [file tempfile d]; file delete $d; file mkdir $d/n
foreach name {m-1.0 m-1.1 m-x n/m-3} { set f [open $d/$name.tm w]; puts $f [list lappend ran $name]; close $f }
tcl::tm::path add $d
set seen [list [package require m] [package require n::m] $ran [catch {tcl::tm::path add $d/n}] \
    [expr {[lindex [tcl::tm::path list] 0] eq $d}] [tcl::tm::path remove $d] [expr {$d in [tcl::tm::path list]}]]
file delete -force $d; set seen
#=> ok 1.1 3 {m-1.1 n/m-3} 1 1 {} 0

#: a missing command is loaded from a tclIndex
close [file tempfile d]; file delete $d; file mkdir $d
set f [open $d/tclIndex w]; puts $f "# Tcl autoload index file, version 2.0"
puts $f {set auto_index(late) {proc late name { upvar 1 $name v; incr v }}}
puts $f {set auto_index(::n::inner) {proc ::n::inner {} { return inner }}}; close $f
set auto_path [list $d]; proc p {} { set x 1; late x; set x }
set seen [list [p] [namespace eval n inner] [auto_load never] [catch never m] $m]; file delete -force $d; set seen
#=> ok 2 inner 0 1 {invalid command name "never"}

#: the names that a command may be indexed under
lmap {name from} {a ::b a::c ::b ::a ::b ::a::c ::b a :: a:::c ::} { auto_qualify $name $from }
#=> ok {::b::a a} {::b::a::c ::a::c} a ::a::c a ::a::c

#: an unknown command adds nothing to the trace
catch {no-such-command a} -> options; list [dict get $options -errorinfo] [dict get $options -errorcode]
#=> ok {invalid command name "no-such-command"\n    while executing\n"no-such-command a"} {TCL LOOKUP COMMAND no-such-command}

#: parray lines up the elements in order
rename puts original; proc puts {channel line} { lappend ::lines $line }
array set a {bb 2 a 1 ccc 3}; parray a; parray a b*; list $lines [catch {parray none} m] $m
#=> ok {{a(a)   = 1} {a(bb)  = 2} {a(ccc) = 3} {a(bb) = 2}} 1 {"none" isn't an array}

#: the version of Tcl
list $tcl_version [package vsatisfies [package require Tcl] 8.6] $tcl_platform(engine) $tcl_platform(wordSize)
#=> ok 8.6 1 Tcl 8

#: unknown is a proc that a script can copy
proc fallback [info args unknown] [info body unknown]
set auto_index(late) {proc late {} { upvar 1 v v; incr v; return -code break }}
proc unknown args { lappend ::missed $args; tailcall fallback {*}$args }
proc p {} { foreach _ {1 2} { late }; set v }
list [p] [catch {never 1} message] $message $missed
#=> ok 1 1 {invalid command name "never"} {late {never 1}}

#: parray is loaded when it is first needed
list [info commands parray] [auto_load ::parray] [info args parray]
#=> ok {} 1 {a pattern}

#: the edges of words
lmap command {endOfWord startOfNextWord startOfPreviousWord wordBreakAfter wordBreakBefore} {
    lmap start {-1 0 1 2 3 4 5 6 7 8 9 10 end} { tcl_$command "ab, é_1 c" $start }
}
#=> ok {2 2 2 7 7 7 7 7 -1 -1 -1 -1 -1} {4 4 4 4 4 8 8 8 8 -1 -1 -1 -1} {-1 -1 0 0 0 0 4 4 4 4 8 8 4} {2 2 2 4 4 7 7 7 8 -1 -1 -1 -1} {-1 -1 -1 2 2 4 4 4 7 8 8 8 8}

#: a script chooses what words are made of
set before [tcl_endOfWord "a-b c" 0]; set tcl_wordchars {\S}; set tcl_nonwordchars {\s}
list $before [tcl_endOfWord "a-b c" 0]
#=> ok 1 3

# What a script can learn of the calls in progress, and of those that an error has left.

#: in a proc, try sets the variables of the clause that matched, not of the one with the body
proc attempt {} {
    try { throw {APP A} gone } trap {APP A} why - trap {APP B} {} { return "failed: $why" }
}
attempt
#=> ok failed: gone

#: a computed negative level
proc collect {item} { upvar [expr {[info level] - 2}] found f; lappend f $item }
collect a
#=> error bad level "-1"

#: the error stack has the call of the proc that catches
proc p {a} { catch {error no} m o; dict get $o -errorstack }
lrange [p 7] end-1 end
#=> ok CALL {p 7}

#: the error stack shows uplevel
proc p {} { catch {uplevel #0 {error no}} m o; dict get $o -errorstack }
lrange [p] 2 end
#=> ok UP 1 CALL p

#: array set on a scalar local, through uplevel
proc fill {n} { uplevel 1 [list array set $n {a 1}] }
proc p {} { set s 1; fill s }
p
#=> error can't set "s(a)": variable isn't array

#: info level keeps the qualifier with which namespace was called
proc w {} { info level -1 }
list [{*}[namespace code w]] [::namespace eval :: w]
#=> ok {::namespace inscope :: w} {::namespace eval :: w}

#: a helper in a sourced file asks for its caller's frame, and the caller's text does not mention it
set f [file tempfile helper]
puts $f "proc caller {} { dict get \[info [list frame] -1\] cmd }"
close $f
source $helper
file delete $helper
string trim [caller]
#=> ok caller

#: outside a proc, try sets the variables of the clause with the body
try { throw {APP A} gone } trap {APP A} first - trap {APP B} second {}
list [info exists first] [info exists second]
#=> ok 0 1

#: which variables try sets after a dash depends on how it is written
proc literal {} { try { error x } on 1 {a b} - on 7 c { info locals } finally {} }
proc computed_body {} { set s {error x}; try $s on 1 a - on 7 c { info locals } }
proc computed_handler {} { set s {info locals}; try { error x } on 1 a - on 7 c $s }
proc in_eval {} { eval { try { error x } on 1 a - on 7 c { info locals } } }
proc element {} { try { error x } on 1 a(1) - on 7 c { info locals } }
list [literal] [computed_body] [computed_handler] [in_eval] [element]
#=> ok {a b} {s a} {s c} c c

#: a negative level is one level up only where it and the local are literal
proc literal {} { upvar -1 found f; set f 1 }
proc computed_target {} { set n other; upvar -2 $n f; set f 2 }
proc computed_local {} { set n f; upvar -1 found $n }
proc variable_level {} { set l -1; upvar $l found f }
proc in_eval {} { eval { upvar -1 found f } }
list [literal] [computed_target] $found $other \
    {*}[lmap p {computed_local variable_level in_eval} { catch $p message; set message }]
#=> ok 1 2 1 2 {bad level "-1"} {bad level "-1"} {bad level "-1"}

#: which message array set gives for a scalar depends on how it is written
proc literal {} { set s 1; array set s {a 1} }
proc qualified {} { set ::s 1; array set ::s {a 1} }
proc computed {} { set s 1; set n s; array set $n {a 1} }
proc in_eval {} { set s 1; eval { array set s {a 1} } }
lmap p {literal qualified computed in_eval} { catch $p message; set message }
#=> ok {can't array set "s": variable isn't array} {can't array set "::s": variable isn't array} {can't set "s(a)": variable isn't array} {can't set "s(a)": variable isn't array}

#: info level shows namespace as it was called
proc w {} { info level -1 }
set name ::namespace
set result [list [namespace ev :: w] [::tcl::namespace::eval :: w] [$name inscope :: w]]
rename namespace ns
lappend result [ns eval :: w]
#=> ok {namespace eval :: w} {::tcl::namespace::eval :: w} {::namespace inscope :: w} {ns eval :: w}

#: the error stack has an entry for each script in a proc
proc p {} { eval { eval { error x } } }
proc q {a} { uplevel 1 p }
proc r {} { q 1 }
catch r
lrange [info errorstack] 2 end
#=> ok CALL p CALL p CALL p UP 1 CALL {q 1} CALL r

#: the error stack has lambdas, methods and namespaces
oo::class create C { method m {a} { namespace eval ::n { apply {x {error $x}} 2 } } }
C create o
catch { o m 1 } message options
lrange [dict get $options -errorstack] 2 end
#=> ok CALL {apply {x {error $x}} 2} CALL {namespace eval ::n { apply {x {error $x}} 2 }} CALL {o m 1}

#: the error stack starts with the command that failed
catch { eval [list error x] }
info errorstack
#=> ok INNER {error x}

#: the error stack goes on after a rethrow
proc p {} { catch { error x } message options; return -options $options $message }
proc q {a} { p }
catch { q 1 }
lrange [info errorstack] 2 end
#=> ok CALL p CALL {q 1}

#: return gives the start of the error stack
proc p {} { return -code error -errorstack {A B} x }
proc q {a} { p }
catch { q 1 }
set first [info errorstack]
catch { return -code error -errorstack {C D} y }
list $first [info errorstack]
#=> ok {A B CALL {q 1}} {C D}

#: the error stack counts the levels that uplevel went up
proc a {} { b }
proc b {} { c }
proc c {} { uplevel 2 { error x } }
catch a
lrange [info errorstack] 2 end
#=> ok UP 2 CALL c CALL b CALL a

#: an error that is raised again with its trace keeps the line of the first
proc p {} {
    catch {
        error first
    } message

    error $message $::errorInfo
}
catch p
set errorInfo
#=> ok first\n    while executing\n"error first"\n    (procedure "p" line 3)\n    invoked from within\n"p"

#: a trace on errorInfo sees the frames that the error leaves
proc note {args} { lappend ::seen [lindex [info level -1] 0] }
proc inner {} { error x }
proc outer {} { inner }
proc run {} { catch outer }
trace add variable errorInfo write {catch note ;#}
run
lrange $seen 0 1
#=> ok inner outer

#: an error in the literal text of subst has the line of the proc
proc literal {} {
    subst {one
        [error x]}
}
proc computed {} { set s {[error x]}; subst $s }
lmap p {literal computed} { catch $p; set errorInfo }
#=> ok {x\n    while executing\n"error x"\n    (procedure "literal" line 3)\n    invoked from within\n"literal"\n    invoked from within\n"catch $p"} {x\n    while executing\n"error x"\n    invoked from within\n"subst $s "\n    (procedure "computed" line 1)\n    invoked from within\n"computed"\n    invoked from within\n"catch $p"}

#: an arm of switch is a script of its own unless the options are ended
proc ended {} {
    switch -nocase -glob -- A {
        a {
            error x }
    }
}
proc open_ended {} { switch -nocase -glob A { a { error x } } }
lmap p {ended open_ended} { catch $p; set errorInfo }
#=> ok {x\n    while executing\n"error x "\n    (procedure "ended" line 4)\n    invoked from within\n"ended"\n    invoked from within\n"catch $p"} {x\n    while executing\n"error x "\n    ("a" arm line 1)\n    invoked from within\n"switch -nocase -glob A { a { error x } } "\n    (procedure "open_ended" line 1)\n    invoked from within\n"open_ended"\n    invoked from within\n"catch $p"}

#: info frame finds a caller that was made before anything asked
proc early {} { late }
proc late {} { return }
early
proc late {} [list apply [list {} [join {dict get [info frame -2] proc}]]]
early
#=> ok ::early

#: info frame has a level for a script that is a list
proc show {} { dict remove [info frame -1] level }
proc p {} { uplevel 1 [list show] }
p
#=> ok type eval line 1 cmd show proc ::p

#: info frame follows a proc that is renamed while it runs
proc old {} { rename old new; dict get [info frame 0] proc }
old
#=> ok ::new

#: info frame names procs behind ensembles, aliases and imports
namespace eval shop { proc sell {} { dict get [info frame 0] proc }; namespace export *; namespace ensemble create }
interp alias {} trade {} shop sell
namespace import shop::sell
list [shop sell] [trade] [sell]
#=> ok ::shop::sell ::shop::sell ::shop::sell

#: info frame counts next as a call
oo::class create A { method depth {} { info frame } }
oo::class create B { superclass A; method depth {} { expr {[next] - [info frame]} } }
[B new] depth
#=> ok 1

#: info frame gives the file and line of a caller in another file
proc save {text} { set f [file tempfile path]; puts $f $text; close $f; return $path }
set helper [save "proc where {} { set f \[info \[list frame\] -1\]; list \[dict get \$f line\] \[dict get \$f file\] }"]
set user [save [join {
    {namespace eval app {}}
    {oo::class create Thing {}}
    "oo::define Thing {\n  method ask {} {\n    where\n  }\n}"
    "namespace eval app {\n  proc ask {} {\n\n    where\n  }\n}"
    "proc maker {} {\n  proc made {} {\n    where\n  }\n}"
} \n]]
source $user
source $helper
file delete $helper $user
maker
lmap answer [list [[Thing new] ask] [app::ask] [made]] {
    list [lindex $answer 0] [expr {[file tail [lindex $answer 1]] eq [file tail $user]}]
}
#=> ok {5 1} {11 1} {16 1}

#: info frame keeps the full name of a file after cd
set f [file tempfile path]; puts $f {proc mine {} { dict get [info frame 0] file }}; close $f
cd [file dirname $path]
source [file tail $path]
file delete $path
cd /
expr {[mine] eq [file normalize $path]}
#=> ok 1

#: info frame sees through an event to whoever waits for it
proc handler {} {
    for {set n 1} {$n < [info frame]} {incr n} { lappend seen [string trim [dict get [info frame $n] cmd]] }
    set ::done [lrange $seen end-1 end]
}
proc wait {} { after 0 handler; vwait ::done }
wait
set done
#=> ok {vwait ::done} handler

#: info frame in a coroutine reaches the resumer the first time that it is asked
proc body {} { yield; yield [dict get [info [list frame] -1] proc] }
proc resumer {} { c }
coroutine c body
resumer
#=> ok ::resumer

#: catch of a computed script is in the trace where tclsh makes bytecode of it
proc literal_names {} { set s {error x}; catch $s m o; dict get $o -errorinfo }
proc computed_name {} { set s {error x}; set n m; catch $s $n o; dict get $o -errorinfo }
proc built {} {

    catch [list error x] m o; dict get $o -errorline
}
set s {error x}
catch $s m o
set outside [dict get $o -errorinfo]
catch $s
list [set errorInfo] [literal_names] [computed_name] [built] $outside
#=> ok {x\n    while executing\n"error x"\n    invoked from within\n"catch $s"} {x\n    while executing\n"error x"\n    invoked from within\n"catch $s m o"} {x\n    while executing\n"error x"} 3 {x\n    while executing\n"error x"}

#: try in a proc adds no remarks to the trace, whatever its body and its handlers
proc computed {} { set s {error x}; try $s finally {} }
proc dashed {} {
    try { error x } on error a - trap B b {

        error y
    }
}
lmap p {computed dashed} { catch $p m o; dict get $o -errorinfo }
#=> ok {x\n    while executing\n"error x"\n    invoked from within\n"try $s finally {} "\n    (procedure "computed" line 1)\n    invoked from within\n"computed"} {y\n    while executing\n"error y"\n    (procedure "dashed" line 4)\n    invoked from within\n"dashed"}

#: info frame counts a loop that is outside a proc
proc callers {} { lmap back {-1 -2} { string trim [dict get [info frame $back] cmd] } }
foreach item 1 { set seen [callers] }
set seen
#=> ok callers {foreach item 1 { set seen [callers] }}

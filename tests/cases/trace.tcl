# The trace command, and traces on commands. frames.tcl has more on variable traces.

#: info lists variable traces, newest first, in both forms
trace add variable v {write read write} first
trace variable v uwa second
list [trace info variable v] [trace vinfo v] [trace info variable nothing]
#=> ok {{{array write unset} second} {{read write} first}} {{wua second} {rw first}} {}

#: remove needs the same operations and script
trace add variable v {read write} list
trace remove variable v read list
trace remove variable v {read write} other
set before [trace info variable v]
trace vdelete v wr list
list $before [trace info variable v]
#=> ok {{{read write} list}} {}

#: the old form passes a letter
trace variable v wu {lappend ::log}
set v 1
unset v
set log
#=> ok v {} w v {} u

#: a script that is not a list is parsed with the words after it
trace add variable v write {incr ::writes; lappend ::log $::writes}
set v(a\ b) 1
set log
#=> ok 1 v {a b} write

#: bad operations
lmap call {
    {add variable v {} x} {add variable v wr x} {variable v x x} {add command set {} x}
    {add execution set {} x} {add execution set rename x} {add command nothing delete x}
    {add thing v read x} {add} {info} {info command} {remove variable v}
} {
    catch {trace {*}$call} message
    set message
}
#=> ok {bad operation list "": must be one or more of array, read, unset, or write} {bad operation "wr": must be array, read, unset, or write} {bad operations "x": should be one or more of rwua} {bad operation list "": must be one or more of delete or rename} {bad operation list "": must be one or more of enter, leave, enterstep, or leavestep} {bad operation "rename": must be enter, leave, enterstep, or leavestep} {unknown command "nothing"} {bad option "thing": must be execution, command, or variable} {wrong # args: should be "trace add type ?arg ...?"} {wrong # args: should be "trace info type name"} {wrong # args: should be "trace info command name"} {wrong # args: should be "trace remove variable name opList command"}

#: rename and delete traces get full names
proc old {} {}
trace add command old {rename delete} {lappend ::log}
set listed [trace info command old]
rename old shop::new
namespace delete shop
list $listed $log
#=> ok {{{rename delete} {lappend ::log}}} {::old ::shop::new rename ::shop::new {} delete}

#: redefining a proc deletes it and its traces
proc p {} {}
trace add command p delete {lappend ::log}
proc p {} {}
list $log [trace info command p]
#=> ok {::p {} delete} {}

#: an error in a rename trace is ignored
proc old {} {return kept}
trace add command old rename {error refused}
rename old new
new
#=> ok kept

#: a rename trace can delete the command
proc old {} {}
trace add command old rename {apply {{old new op} {rename $new {}}}}
rename old new
list [info commands old] [info commands new]
#=> ok {} {}

#: enter traces run newest first and leave traces oldest first
proc double {n} {expr {$n * 2}}
trace add execution double {enter leave} {lappend ::log 1}
trace add execution double {enter leave} {lappend ::log 2}
list [double [expr {1 + 1}]] $log
#=> ok 4 {2 {double 2} enter 1 {double 2} enter 1 {double 2} 0 4 leave 2 {double 2} 0 {2 {double 2} enter 1 {double 2} enter 1 {double 2} 0 4 leave} leave}

#: a leave trace is told of an error
proc fail {} {error broken}
trace add execution fail leave {lappend ::log}
list [catch fail message] $message $log
#=> ok 1 broken {fail 1 broken leave}

#: an error in an enter trace stops the call
proc work {} {set ::worked 1}
trace add execution work enter {apply {args {error refused}}}
list [catch work message] $message [info exists worked] [lsearch -inline [split $errorInfo \n] *trace*]
#=> ok 1 refused 0 {    (enter trace on "work")}

#: a trace can call its own command
proc work {n} {lappend ::log $n}
trace add execution work enter {apply {args {work inner}}}
work outer
#=> ok inner outer

#: an enter trace can replace the command
proc work {} {return old}
trace add execution work enter {apply {args {proc ::work {} {return new}}}}
work
#=> ok new

#: a trace sees the calls of a proc that only computes
proc fib {n} {expr {$n < 2 ? $n : [fib [expr {$n - 1}]] + [fib [expr {$n - 2}]]}}
fib 10
trace add execution fib enter {apply {args {incr ::calls}}}
list [fib 10] $calls
#=> ok 55 177

#: a trace sees a built-in that was inlined
proc count {} {llength {a b c}}
count
trace add execution llength leave {lappend ::log}
count
trace remove execution llength leave {lappend ::log}
count
set log
#=> ok {llength {a b c}} 0 3 leave

#: a trace sees a subcommand that was inlined
proc count {} {string length abc}
count
trace add execution ::tcl::string::length enter {lappend ::log}
count
set log
#=> ok {::tcl::string::length abc} enter

#: step traces see every command, however deep
proc inner {n} {incr n}
proc outer {} {set x [inner 1]; if {$x > 1} {list big}}
outer
trace add execution outer enterstep {apply {{call op} {lappend ::log $call}}}
outer
inner 5
set log
#=> ok {inner 1} {incr n} {set x 2} {if {$x > 1} {list big}} {list big}

#: leavestep is told each result
proc work {} {set a 1; catch {error oops}}
trace add execution work leavestep {apply {{call code result op} {lappend ::log $code $result}}}
work
set log
#=> ok 0 1 1 oops 0 1

#: a recursive call is stepped once
proc down {n} {if {$n} {down 0}}
trace add execution down enterstep {apply {{call op} {lappend ::log [lindex $call 0]}}}
down 1
set log
#=> ok if down if

#: two step traces on one proc
proc work {} {list}
trace add execution work {enterstep leavestep} {lappend ::log 1}
trace add execution work {enterstep leavestep} {lappend ::log 2}
work
set log
#=> ok 2 list enterstep 1 list enterstep 1 list 0 {} leavestep 2 list 0 {2 list enterstep 1 list enterstep 1 list 0 {} leavestep} leavestep

#: info tells command traces from execution traces
proc work {} {}
trace add execution work {leavestep enter} a
trace add command work delete b
list [trace info execution work] [trace info command work]
#=> ok {{{enter leavestep} a}} {{delete b}}

#: unsetting an element that does not exist fires nothing
set a(kept) 1
set log {}
trace add variable a unset {lappend ::log}
list [catch {unset a(other)} message] $message $log
#=> ok 1 {can't unset "a(other)": no such element in array} {}

#: an error in a trace keeps the trace of its own script
trace add variable v write {error refused;#}
catch {set v 1}
set errorInfo
#=> ok refused\n    while executing\n"error refused"\n    (write trace on "v")\n    invoked from within\n"set v 1"

#: a command replaced by its enter trace is found where the alias found it
proc work {} {return old}
namespace eval shop {proc work {} {return shop}}
interp alias {} call {} work
trace add execution work enter {proc ::work {} {return new};#}
namespace eval shop call
#=> ok new

#: a proc has been left before its tail call starts
proc work {} {tailcall lappend ::log called}
trace add execution work leave {lappend ::log}
work
#=> ok work 0 {} leave called

# info.

#: args, body and default describe a proc
proc greet {name {greeting hello} args} { return $greeting }
list [info args greet] [info body greet] [info default greet greeting a] $a \
    [info default greet name b] $b
#=> ok {name greeting args} { return $greeting } 1 hello 0 {}

#: args sees through an import
namespace eval shop {namespace export sell; proc sell {item} {}}
namespace import shop::sell
list [info args sell] [info procs sell]
#=> ok item sell

#: a built-in is not a procedure
proc greet {} {}
list [catch {info body set} m] $m [catch {info default greet name v} m] $m
#=> ok 1 {"set" isn't a procedure} 1 {procedure "greet" doesn't have an argument "name"}

#: commands lists what can be called from here
namespace eval a {proc zebra {} {}}
proc zero {} {}
namespace eval b {
    proc zest {} {}
    proc zero {} {}
    namespace path ::a
    list [lsort [info commands ze*]] [lsort [info procs ze*]] [info commands ::a::*]
}
#=> ok {zebra zero zest} {zero zest} ::a::zebra

#: commands finds the subcommands of built-ins
list [info commands ::tcl::string::len*] [info commands tcl::mathop::+] [info commands nowhere::*]
#=> ok ::tcl::string::length ::tcl::mathop::+ {}

#: functions includes those that a script adds
proc tcl::mathfunc::sinc {x} {}
lsort [info functions sin*]
#=> ok sin sinc sinh

#: vars and locals in a proc
set shared 1
proc look {first} {
    global shared
    set second 2
    set gone 3
    unset gone
    set [string cat th ird] 3
    list [lsort [info vars]] [lsort [info locals]] [info locals s*] [info vars ::shared]
}
look 1
#=> ok {first second shared third} {first second third} second ::shared

#: vars in a namespace includes declared and global variables
set zone 1
namespace eval shop {variable zip; list [lsort [info vars z*]] [info vars ::shop::*] [info locals]}
#=> ok {zip zone} ::shop::zip {}

#: globals leaves out a variable that is only traced
set zone 1
trace add variable zip write list
list [info globals z*] [info globals ::zone] [info globals tcl_version]
#=> ok zone zone tcl_version

#: level gives the words of each call
proc outer {args} {inner x}
proc inner {args} {list [info level] [info level 0] [info level -1] [info level 1]}
outer a {b c}
#=> ok 2 {inner x} {outer a {b c}} {outer a {b c}}

#: level refuses one that does not exist
proc ask {level} {catch {info level $level} message; return $message}
list [ask 2] [ask -1] [ask x]
#=> ok {bad level "2"} {bad level "-1"} {expected integer but got "x"}

#: complete
lmap text [list {set a 1} "set a \{" {set a "b} {set a [b} "set a \\\n" {set a {b}c} {}] {
    info complete $text
}
#=> ok 1 0 0 0 0 1 1

#: exists fires read traces
trace add variable lazy read {apply {args {set ::lazy made}}}
list [info exists lazy] [info exists other] [info exists other(key)]
#=> ok 1 0 0

#: script can be set
set before [info script]
list [info script elsewhere.tcl] [info script] [expr {[info script $before] eq $before}]
#=> ok elsewhere.tcl elsewhere.tcl 1

#: cmdcount grows with the work done
proc rest {} {}
set before [info cmdcount]
for {set i 0} {$i < 100} {incr i} rest
expr {[info cmdcount] - $before >= 100}
#=> ok 1

#: the version comes from its variable
set result [info tclversion]
unset tcl_version
lappend result [catch {info tclversion} message] $message
#=> ok 8.6 1 {can't read "tcl_version": no such variable}

#: errorstack lists the calls that an error left
proc inner {a} {error failed}
proc outer {} {inner 1}
catch outer
lrange [info errorstack] end-3 end
#=> ok CALL {inner 1} CALL outer

#: frame describes the command in progress and those that led to it
proc inner {} {
    lmap back {0 -1} {dict remove [info frame $back] type line file}
}
proc outer {word} {inner}
outer x
#=> ok {cmd {info frame $back} proc ::inner level 0} {cmd inner proc ::outer level 1}

#: frame counts scripts as well as calls
proc depth {} {info frame}
proc deeper {} {set script depth; uplevel 1 $script}
list [expr {[depth] - [info frame]}] [expr {[deeper] - [info frame]}]
#=> ok 1 3

#: frame names the proc on whose behalf a script runs
proc run {script} {uplevel 1 $script}
set script [string cat {dict remove [info frame 0]} { type line file}]
list [run $script] [apply [list {} $script]] [namespace eval shop $script]
#=> ok {cmd {info frame 0} proc ::run} {cmd {info frame 0} lambda {{} {dict remove [info frame 0] type line file}} level 0} {cmd {info frame 0} level 0}

#: frame counts the lines of text that was made at run time
set script [string cat \n\n {info frame 0}]
proc made {} $script
list [lrange [eval $script] 0 3] [lrange [made] 0 3]
#=> ok {type eval line 3} {type proc line 3}

#: frame finds the lines of a sourced file through words and continuations
set channel [file tempfile path]
puts $channel [string map {BREAK \\\n} {proc where {} {dict get [info frame -1] line}
    namespace eval shop BREAK {
        proc ask {} {
            list BREAK [where] [apply {{} {
                where
            }}] [subst {
                [where]}]
        }
    }
    list [shop::ask] [where] [file tail [dict get [info frame 0] file]]}]
close $channel
set result [source $path]
file delete $path
list [string trim [regsub -all {\s+} [lindex $result 0] { }]] [lindex $result 1] \
    [expr {[lindex $result 2] eq [file tail $path]}]
#=> ok {6 7 { 9}} 12 1

#: frame is right after a coroutine has yielded
proc depth {} {info frame}
coroutine resume apply {{} {yield; yield}}
set before [depth]
resume
expr {[depth] - $before}
#=> ok 0

#: frame refuses a level that does not exist
list [catch {info frame 99} message] $message [catch {info frame -99} message] $message
#=> ok 1 {bad level "99"} 1 {bad level "-99"}

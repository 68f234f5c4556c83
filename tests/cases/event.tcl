# Timers, idle callbacks, channel handlers and background errors.

#: timers run in order of time, and before idle callbacks
after idle lappend log idle; after 0 lappend log first; after 0 {lappend log second}
update; set log
#=> ok first second idle

#: vwait ends when the variable is written or unset
after 1 {set a(x) 1}; vwait a(x); after 1 {unset a(x)}; vwait a(x); array size a
#=> ok 0

#: callbacks run at the top level
proc p {} { after 0 {set done [list [info level] [namespace current]]}; vwait done }; p; set done
#=> ok 0 ::

#: update idletasks leaves timers alone
set log {}; set id [after 0 {lappend log timer}]; after idle {after idle {lappend log nested}}
update idletasks; after cancel $id; set log
#=> ok nested

#: tasks are listed and cancelled by identifier or by script
set a [after 9000 x y]; set b [after idle z]; set seen [list [after info $a] [after info $b] [expr {[after info] eq [list $b $a]}]]
after cancel x y; after cancel $b; after cancel nothing; lappend seen [after info]
#=> ok {{x y} timer} {z idle} 1 {}

#: misuse of after and update
lmap script {{after x} {after 1.5} {after cancel} {after idle} {after info x} {after info a b} {update x}} {
    catch $script message options; list $message [dict get $options -errorcode]
}
#=> ok {{bad argument "x": must be cancel, idle, info, or an integer} {TCL LOOKUP INDEX argument x}} {{bad argument "1.5": must be cancel, idle, info, or an integer} {TCL LOOKUP INDEX argument 1.5}} {{wrong # args: should be "after cancel id|command"} {TCL WRONGARGS}} {{wrong # args: should be "after idle script ?script ...?"} {TCL WRONGARGS}} {{event "x" doesn't exist} {TCL LOOKUP EVENT x}} {{wrong # args: should be "after info ?id?"} {TCL WRONGARGS}} {{bad option "x": must be idletasks} {TCL LOOKUP INDEX option x}}

#: a background error goes to bgerror
proc bgerror {message} { lappend ::log $message $::errorCode [lindex [split $::errorInfo \n] end] }
after 0 {throw {A B} boom}; after 0 break; update; set log
#=> ok boom {A B} {    ("after" script)} {invoked "break" outside of a loop} NONE {    ("after" script)}

#: a handler that breaks drops the other background errors
interp bgerror {} {apply {{message options} { lappend ::log $message [dict get $options -code]; return -code break }}}
after 0 {error one}; after 0 {error two}; update; set log
#=> ok one 1

#: a readable handler sees each line and then the end
lassign [chan pipe] r w; fconfigure $r -blocking 0
fileevent $r readable {if {[gets $r line] >= 0} { lappend log $line } elseif {[eof $r]} { close $r; set done 1 }}
after 0 {puts -nonewline $w a\nb; flush $w; after 1 {puts $w c; close $w}}; vwait done; set log
#=> ok a bc

#: a handler that fails is removed
proc bgerror {message} { set ::done $message }
lassign [chan pipe] r w; fileevent $w writable {error boom}
list [fileevent $w writable] [vwait done] $done [fileevent $w writable]
#=> ok {error boom} {} boom {}

#: output that may not wait drains from the event loop
lassign [chan pipe] r w; fconfigure $r -blocking 0; fconfigure $w -blocking 0
puts $w [string repeat x 200000]; flush $w
fileevent $r readable {if {[gets $r line] >= 0} { set done [string length $line] }}; vwait done; set done
#=> ok 200000

#: a child's timers run in its parent's loop
interp create child; interp alias child finish {} set done; child eval {after 1 {finish [info level]}}
vwait done; set done
#=> ok 0

#: time runs its script in the caller's frame
proc p {} { set n 0; list [lrange [time {incr n} 3] 1 end] $n [time {incr n} 0] }; p
#=> ok {microseconds per iteration} 3 {0 microseconds per iteration}

#: a jump reaches the background handler as it is, and bgerror in words
proc bgerror {message} { lappend ::log $message $::errorCode $::errorInfo }
after 0 continue; after 0 {return -code error -errorcode A z}; update
interp bgerror {} {apply {{message options} { lappend ::log $message [dict remove $options -errorstack] }}}
after 0 break; after 0 {return -code 7 y}; update; set log
#=> ok {invoked "continue" outside of a loop} NONE {invoked "continue" outside of a loop\n    ("after" script)} {command returned bad code: 2} A {command returned bad code: 2z\n    ("after" script)} {} {-code 3 -level 0 -errorcode NONE -errorinfo {\n    ("after" script)} -errorline 1} y {-code 7 -level 1 -errorcode NONE -errorinfo {y\n    ("after" script)} -errorline 1}

# These count on a line ending in one byte.
# Only on Unix.

#: fcopy works in the background
set a [file tempfile]; set b [file tempfile]; puts $a [string repeat x 99999]; seek $a 0
list [fcopy $a $b -command {set done}] [vwait done] $done [tell $b]
#=> ok {} {} 100000 100000

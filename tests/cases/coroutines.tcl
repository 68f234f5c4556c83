# Coroutines. Each has its own frames above level 0, and keeps them across a yield.

#: a generator yields from a loop and ends with its result
proc count limit { for {set i 0} {$i < $limit} {incr i} { yield $i }; return end }
list [coroutine c count 3] [c] [c] [c] [info commands c]
#=> ok 0 1 2 end {}

#: a link lasts across a yield
proc fill name { upvar 1 $name v; while 1 { lappend v [yield $v] } }
proc body {} { set items {}; fill items }
coroutine c body
c a; c b
#=> ok a b

#: upvar 1 in a coroutine is the global level, whoever resumes it
proc body {} { yield; upvar 1 v v; set v [info level] }
proc resume {} { set v local; c; return $v }
coroutine c body
list [resume] $v
#=> ok local 1

#: a coroutine cannot reach above its own frames
proc body {} { upvar 2 v v }
proc start {} { coroutine c body }
start
#=> error bad level "2"

#: a yield passes through uplevel
proc twice script { uplevel 1 $script; uplevel 1 $script }
proc body {} { set n 0; twice { incr n [yield $n] }; return $n }
list [coroutine c body] [c 5] [c 7]
#=> ok 0 5 12

#: a yield passes through uplevel to level 0 and through namespace eval
proc body {} { uplevel #0 { set got [yield [info level]] }; namespace eval n { yield [namespace current] } }
list [coroutine c body] [c x] $got
#=> ok 0 ::n x

#: a linked global can change while the coroutine is suspended
proc body {} { global n; set sum 0; while 1 { incr sum $n; yield $sum } }
set n 1; coroutine c body
set n 10; c
unset n; set n 100; c
#=> ok 111

#: a built-in can be replaced while the coroutine is suspended
proc body {} { yield [llength {a b}]; llength {a b} }
set before [coroutine c body]
proc llength args { return replaced }
list $before [c]
#=> ok 2 replaced

#: upvar and uplevel work through next and across a yield
oo::class create A { method take name { upvar 1 $name v; set v [yield ready]; uplevel 1 { incr calls } } }
oo::class create B { superclass A; variable seen; method take name { set seen 1; next $name; incr seen } }
proc body {} { set calls 0; set count [[B new] take got]; list $got $calls $count }
list [coroutine c body] [c value]
#=> ok ready {value 1 2}

#: a constructor can yield
oo::class create C { variable v; constructor {} { set v [yield] }; method get {} { return $v } }
coroutine c C create o
[c 5] get
#=> ok 5

#: each coroutine has its own locals
proc body step { set n 0; while 1 { yield [incr n $step] } }
coroutine a body 1; coroutine b body 10
list [a] [b] [a] [b]
#=> ok 2 20 3 30

#: a coroutine resumes another
proc inner {} { yield [info coroutine]; yield [info coroutine] }
proc outer {} { yield [list [coroutine i inner] [info coroutine]]; list [i] [info coroutine] }
list [coroutine o outer] [o] [info coroutine]
#=> ok {::i ::o} {::i ::o} {}

#: deleting a suspended coroutine unsets its variables and runs no handler
proc body {} {
    set v 1; trace add variable v unset {apply {args { lappend ::seen unset }}}
    try { catch { yield }; lappend ::seen caught } finally { lappend ::seen finally }
}
coroutine c body; rename c {}
set seen
#=> ok unset

#: a coroutine that deletes itself runs to its next yield
proc body {} { rename [info coroutine] {}; yield "<[info coroutine]>"; set ::late 1 }
list [coroutine c body] [info exists late]
#=> ok <> 0

#: deleting a namespace deletes the coroutines that run in it
namespace eval n { variable v 1; proc body {} { yield }; coroutine c body }
trace add variable n::v unset {apply {args { set ::gone 1 }}}
namespace delete n
set gone
#=> ok 1

#: a new coroutine takes the name of a suspended one
proc body name { while 1 { yield $name } }
proc call {} { c }
coroutine c body first
list [call] [coroutine c body second] [call]
#=> ok first second second

#: yieldto runs a command for the caller and takes any arguments
proc body {} { set got [yieldto list [info level] a]; yieldto error "got $got" }
list [coroutine c body] [catch { c 1 {2 3} } message] $message
#=> ok {1 a} 1 {got 1 {2 3}}

#: coroutines hand over to each other without nesting
proc player other { yield; while {[incr ::turns] < 5000} { yieldto $other }; info coroutine }
coroutine a player b; coroutine b player a
a
#=> ok ::b

#: an error leaves a coroutine with its stack trace
proc body {} { yield; error oops }
coroutine c body
catch c
list [info commands c] $errorInfo
#=> ok {} {oops\n    while executing\n"error oops "\n    (procedure "body" line 1)\n    invoked from within\n"body"\n    invoked from within\n"c"}

#: a coroutine cannot resume itself
coroutine c apply {{} { c }}
#=> error coroutine "c" is already running

#: yield takes one value back
coroutine c yield
c 1 2
#=> error wrong # args: should be "c ?arg?"

#: there is no yield outside a coroutine
proc p {} { yield }
p
#=> error yield can only be called in a coroutine

#: a trace cannot yield
trace add variable v write {apply {args yield}}
coroutine c set v 1
#=> error can't set "v": cannot yield: C stack busy

#: a comparison command cannot yield
coroutine c lsort -command {apply {args yield}} {a b}
#=> error cannot yield: C stack busy

#: interp eval cannot yield
coroutine c interp eval {} yield
#=> error cannot yield: C stack busy

#: an event handler cannot yield for the coroutine that is waiting
coroutine c apply {{} { after 0 { catch yield ::message }; vwait ::message; return $::message }}
#=> ok cannot yield: C stack busy

#: the event loop resumes a coroutine
proc body {} { after 0 [list [info coroutine] tick]; set ::done [yield] }
coroutine c body; vwait done
set done
#=> ok tick

#: a coroutine yields from deep in a recursion
proc down n { if {$n == 0} { return [yield bottom] }; expr {[down [expr {$n - 1}]] + 1} }
list [coroutine a down 400] [coroutine b down 400] [a 0] [rename b {}]
#=> ok bottom bottom 400 {}

#: depth is counted from wherever a coroutine is resumed
proc down {n script} { if {$n == 0} { return [uplevel #0 $script] }; down [expr {$n - 1}] $script }
proc body {} { while 1 { down 5 yield; yield [catch { down 600 list }] } }
down 500 { coroutine c body }
list [c] [c] [down 500 c] [down 900 { list ok }]
#=> ok 0 {} 1 ok

#: info frame sees whoever has resumed the coroutine
proc body {} { while 1 { yield [dict get [info frame -1] proc] } }
proc first {} { coroutine c body }
proc second {} { c }
list [first] [second]
#=> ok ::first ::second

# Dictionaries. Each case runs in a new interpreter; the line after it is what tclsh 8.6.13 gives:
# the result, or the error message.

#: keys keep their first place
set d [dict create b 1 a 2 b 3]
dict set d c 4; dict set d a 5; dict unset d b; dict set d b 6
#=> ok a 5 c 4 b 6

#: keys are strings, however they were made
set d [dict create 1 int 01 octal 1.0 double]
set one {}; append one 1
list [dict get $d $one] [dict get $d [expr {2 / 2.0}]] [dict get $d [list 01]] [dict exists $d +1]
#=> ok int double octal 0

#: a repeated key survives in the list until the dictionary changes
set d {a 1 b 2 a 3}
set seen [list [dict size $d] [llength $d] [dict get $d]]
dict set d b 4
list $seen $d [llength $d]
#=> ok {2 6 {a 3 b 2}} {a 3 b 4} 4

#: order and lookup survive many removals
for {set i 0} {$i < 100} {incr i} { dict set d k$i $i; if {$i >= 10} { dict unset d k[expr {$i - 10}] } }
dict unset d k95
list [dict keys $d] [dict get $d k91] [dict exists $d k5]
#=> ok {k90 k91 k92 k93 k94 k96 k97 k98 k99} 91 0

#: nested paths
set d {}
dict set d a b c 1; dict set d a x 2; dict unset d a b nothing
list $d [dict get $d a b c] [dict exists $d a x y] [catch {dict unset d q r} message] $message
#=> ok {a {b {c 1} x 2}} 1 0 1 {key "q" not known in dictionary}

#: changing a dictionary leaves its copies alone
set a {k {x 1}}; set b $a; set inner [dict get $a k]
dict set a k x 2; dict lappend b k y 3
list $a $b $inner
#=> ok {k {x 2}} {k {x 1 y 3}} {x 1}

#: a failed change keeps the text
set d "a   x  b {c}"
list [catch {dict incr d a}] [catch {dict set d b c d 1}] [catch {dict unset d z z}] $d
#=> ok 1 1 1 {a   x  b {c}}

#: incr, append and lappend
dict incr d n; dict incr d n 9223372036854775807; dict incr d hex 0x10
dict append d s a b; dict append d empty; dict lappend d l x {y z}
#=> ok n 9223372036854775808 hex 0x10 s ab empty {} l {x {y z}}

#: text that is not a dictionary
lmap d [list a 5 \{ {a "b} {{a}b c}] { catch {dict size $d} message; list $message $errorCode }
#=> ok {{missing value to go with key} {TCL VALUE DICTIONARY}} {{missing value to go with key} {TCL VALUE DICTIONARY}} {{unmatched open brace in dict} {TCL VALUE DICTIONARY BRACE}} {{unmatched open quote in dict} {TCL VALUE DICTIONARY QUOTE}} {{dict element in braces followed by "b" instead of space} {TCL VALUE DICTIONARY JUNK}}

#: merge, replace and remove
set d {a  1}
list [dict merge $d] [dict merge $d {b 2} {a 3}] [dict replace $d] [dict remove $d a z] [dict merge]
#=> ok {a  1} {a 3 b 2} {a 1} {} {}

#: patterns
set d {ab 1 ac 2 b 12}
list [dict keys $d a*] [dict keys $d b] [dict values $d 1*] [dict filter $d key b *c] [dict filter $d value 2]
#=> ok {ab ac} b {1 12} {ac 2 b 12} {ac 2}

#: filtering with a script
dict filter {a 1 b 2 c 3 d 4 e 5} script {k v} { if {$v == 2} continue; if {$v == 5} break; expr {$v != 3} }
#=> ok a 1 d 4

#: a loop sees the dictionary as it was
set d {a 1 b 2}
dict for {k v} $d { dict set d $k$k $v; dict unset d b }
set d
#=> ok a 1 aa 1 bb 2

#: map can rename keys, and stop early in a proc
proc p {d} { dict map {k v} $d { if {$v == 3} break; set k $k$k; expr {$v * 2} } }
p {a 1 b 2 c 3}
#=> ok aa 2 bb 4

#: update writes back, even after an error
set d {a 1 b 2}; set z stale
catch { dict update d a x b y c z { set seen [info exists z]; incr x; unset y; set z new; error stop } }
list $d $seen
#=> ok {a 2 c new} 0

#: with follows a path and keeps other changes
set d {in {a 1 b 2}}
dict with d in { incr a; unset b; set c 3; dict set d other 4 }
set d
#=> ok in {a 2} other 4

#: with writes nothing if the variable or the path has gone
set d {a 1}; dict with d { unset d }
set e {in {a 1}}; dict with e in { set e {} }
list [info exists d] $e
#=> ok 0 {}

#: with fires each trace once on the way in and out
set d {a 1}
trace add variable d {read write} {apply {{n k op} { lappend ::log $op }}}
dict with d { lappend log body }
set log
#=> ok read body read write

#: in a proc, the trace of an error shows a literal body as part of the proc
proc with {} {
    set d {a 1}
    dict with d {
        dict update d a x {

            error boom
        }
    }
}
proc map {} {
    dict map {k v} {a
            1} {
        error boom }
}
list [catch with] $errorInfo [catch map] $errorInfo
#=> ok 1 {boom\n    while executing\n"error boom"\n    (procedure "with" line 6)\n    invoked from within\n"with"} 1 {boom\n    while executing\n"error boom "\n    (procedure "map" line 4)\n    invoked from within\n"map"}

#: a body that is not literal or not in a proc has its own remark
proc with body { set d {a 1}; dict with d $body }
proc filter {} { dict filter {a 1} script {k v} { error boom } }
set d {a 1}
catch {dict update d a x {error boom}}
list $errorInfo [catch {with {error boom}}] $errorInfo [catch filter] $errorInfo
#=> ok {boom\n    while executing\n"error boom"\n    (body of "dict update")\n    invoked from within\n"dict update d a x {error boom}"} 1 {boom\n    while executing\n"error boom"\n    (body of "dict with")\n    invoked from within\n"dict with d $body "\n    (procedure "with" line 1)\n    invoked from within\n"with {error boom}"} 1 {boom\n    while executing\n"error boom "\n    ("dict filter" script line 1)\n    invoked from within\n"dict filter {a 1} script {k v} { error boom } "\n    (procedure "filter" line 1)\n    invoked from within\n"filter"}

#: throw in a body keeps its code
proc p {} { set d {a 1}; dict with d { throw {MY CODE} thrown } }
catch p message options
list $message [lsort -stride 2 [dict remove $options -errorstack]]
#=> ok thrown {-code 1 -errorcode {MY CODE} -errorinfo {thrown\n    while executing\n"throw {MY CODE} thrown "\n    (procedure "p" line 1)\n    invoked from within\n"p"} -errorline 1 -level 0}
#: a loop inside an opened dictionary adds no remark in a proc
proc audit {record} {
    dict with record {
        foreach item $items {
            dict update limits $item most {
                error "over $most"
            }
        }
    }
}
catch {audit {items {tea} limits {tea 3}}}
set ::errorInfo
#=> ok over 3\n    while executing\n"error "over $most""\n    (procedure "audit" line 5)\n    invoked from within\n"audit {items {tea} limits {tea 3}}"
#: jumps pass through an opened dictionary after it is written back
proc tally {} {
    set counts {seen 0 kept 0}
    foreach n {1 2 3 4 5} {
        dict with counts {
            incr seen
            if {$n == 2} continue
            if {$n == 4} break
            incr kept
        }
    }
    set inner [dict update counts kept k { incr k 10 }]
    dict with counts { return [list $counts $inner [incr seen]] }
}
tally
#=> ok {seen 4 kept 12} 12 5
#: a failure to write back is blamed on the command
proc spoil {} {
    set d {a 1}
    dict with d {
        set d {not a dict}
    }
}
proc miss {} {
    dict update nothing a b {
        set b 1
    }
}
list [catch spoil problem options] $problem [dict get $options -errorline] [catch miss] $::errorInfo
#=> ok 1 {missing value to go with key} 1 1 {can't read "nothing": no such variable\n    while executing\n"dict update nothing a b {\n        set b 1\n    }"\n    (procedure "miss" line 2)\n    invoked from within\n"miss"}
#: a trace that opening a dictionary fires can replace a built-in of the body
set ::shelf {top {a b c}}
trace add variable ::shelf read {apply {args { proc ::llength {list} { return replaced } }}}
proc look {} { upvar #0 shelf shelf; dict update shelf top items { llength $items } }
look
#=> ok replaced
#: mapping in a proc reads the key after each turn, even when the result is not wanted
proc rekey {d} { dict map {k v} $d { if {$v == 2} continue; if {$v == 4} break; set k same; incr v } }
proc lose {d} { dict map {k v} $d { unset k }; return kept }
proc leave {d} { dict map {k v} $d { return $k }; return none }
list [rekey {a 1 b 2 c 3 d 4 e 5}] [catch {lose {a 1}} problem] $problem [leave {x 1}] [leave {}]
#=> ok {same 4} 1 {can't read "k": no such variable} x none
#: the variables of an opened dictionary's body are the proc's own
proc survey {d e} {
    dict update d one first two second { set third 3 }
    dict with e { set fourth 4 }
    info locals
}
survey {one 1 two 2} {}
#=> ok d e first second third fourth

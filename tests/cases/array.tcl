# Arrays. Each case runs in a new interpreter; the line after it is what tclsh 8.6.13 gives: the
# result, or the error message.

#: names come in tclsh's order
array set a {one 1 two 2 three 3 four 4 five 5 6 6}
array get a
#=> ok four 4 three 3 6 6 five 5 two 2 one 1

#: the order after the table has grown twice
for {set i 0} {$i < 60} {incr i} { set a([expr {$i * 37 % 101}]) 1 }
array names a
#=> ok 36 37 40 39 42 43 46 47 50 49 52 53 56 57 59 60 62 63 66 67 69 70 100 73 74 76 77 79 80 10 83 12 84 13 15 86 87 16 0 89 90 20 19 2 3 93 22 5 94 23 6 25 96 97 26 9 30 29 32 33

#: the table does not shrink
for {set i 0} {$i < 30} {incr i} { set a(k$i) 1 }
array unset a k1*; array unset a k2*; set a(new) 1; set a(k16) 1
array names a
#=> ok new k0 k3 k4 k5 k6 k16 k7 k8 k9

#: statistics
array set a {a 1 e 2 i 3 b 4}
array statistics a
#=> ok 4 entries in table, 4 buckets\nnumber of buckets with 0 entries: 2\nnumber of buckets with 1 entries: 1\nnumber of buckets with 2 entries: 0\nnumber of buckets with 3 entries: 1\nnumber of buckets with 4 entries: 0\nnumber of buckets with 5 entries: 0\nnumber of buckets with 6 entries: 0\nnumber of buckets with 7 entries: 0\nnumber of buckets with 8 entries: 0\nnumber of buckets with 9 entries: 0\nnumber of buckets with 10 or more entries: 0\naverage search distance for entry: 1.8

#: a name that is not an array is an empty one
set s 1
list [array exists s] [array size s] [array names nothing] [array get s(x)] [array unset s] $s
#=> ok 0 0 {} {} {} 1

#: patterns
array set a {ab 1 a* 2 b 3}
list [array names a a*] [array names a -exact a*] [array names a -exact] [array get a b] [array get a {[b]}]
#=> ok {a* ab} a* {} {b 3} {b 3}

#: an empty array exists
array set a {}; set b(x) 1; array unset b *
list [array exists a] [array exists b] [array unset a] [info exists a]
#=> ok 1 1 {} 0

#: an element that is only linked to is not counted
set a(x) 1; upvar 0 a(y) link
list [array size a] [array names a] [set link 2] [array size a]
#=> ok 1 x 2 2

#: array set refuses what is not an array
set s 1
lmap call {{array set s {}} {array set s {k v}} {array set a(b) {}} {array set c k}} {
    catch $call message; set message
}
#=> ok {can't array set "s": variable isn't array} {can't set "s(k)": variable isn't array} {can't set "a(b)": variable isn't array} {list must have an even number of elements}

#: a search visits each element once
array set a {x 1 y 2 z 3}
set id [array startsearch a]
while {[array anymore a $id]} { lappend keys [array nextelement a $id] }
list $id $keys [array nextelement a $id] [array startsearch a] [array donesearch a $id]
#=> ok s-1-a {x y z} {} s-2-a {}

#: a new element ends searches, and a new value does not
array set a {x 1}
set id [array startsearch a]
set a(x) 2; set more [array anymore a $id]; set a(y) 3
list $more [catch {array anymore a $id} message] $message
#=> ok 1 1 {couldn't find search "s-1-a"}

#: search identifiers
array set a {x 1}
lmap id {x s-1 s-1-b s-7-a} { catch {array nextelement a $id} message; set message }
#=> ok {illegal search identifier "x"} {illegal search identifier "s-1"} {search identifier "s-1-b" isn't for variable "a"} {couldn't find search "s-7-a"}

#: an array trace can fill the array
trace add variable a array {apply {{name key op} { upvar 1 $name a; set a([incr ::n]) $op }}}
list [array size a] [array get a]
#=> ok 1 {1 array 2 array}

#: get leaves out an element whose read trace fails
array set a {x 1 y 2}
trace add variable a(x) read {apply {args { error no }}}
array get a
#=> ok y 2

#: set and unset fire element traces
trace add variable a {write unset} {apply {{name key op} { lappend ::log $op:$key }}}
array set a {x 1 y 2 x 3}; array unset a y; array unset a
set log
#=> ok write:x write:y write:x unset:y unset:

#: keys are added and removed in a large array
for {set i 0} {$i < 200} {incr i} { set table(k$i) $i; set table($i) $i }
for {set round 0} {$round < 900} {incr round} {
    unset table(k[expr {$round % 7}]) table([expr {$round % 190}])
    lappend gone [info exists table(k[expr {$round % 7}])]
    set table(k[expr {$round % 7}]) $round; set table([expr {$round % 190}]) $round
}
list [array size table] [lsort -unique $gone] $table(k3) $table(k199) $table(5) $table(195)
#=> ok 400 0 899 199 765 195

#: the order of names as single elements come and go
for {set i 0} {$i < 30} {incr i} { set table(key$i) $i }
set sum {}
for {set i 0} {$i < 60} {incr i} {
    set table(new$i) 1
    if {$i % 3 == 0} { unset table(key[expr {$i / 3}]) }
    if {$i % 7 == 0} { set table($i) 1; set table(gone) 1; unset table(gone) }
    lappend sum [lsearch [array names table] new$i]
}
list $sum [lrange [array names table] 0 11]
#=> ok {5 8 11 13 15 17 19 22 24 27 27 31 34 36 40 0 4 7 11 15 15 36 37 39 40 42 44 45 47 49 48 51 52 52 54 56 56 58 59 59 59 61 63 64 65 66 67 68 68 70 70 0 2 3 4 5 6 7 9 10} {new51 35 new52 new53 new54 new55 new56 new57 42 new58 new59 49}

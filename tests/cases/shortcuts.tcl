# What would break the quick paths for indices, lists, keys and namespace variables.

#: sums as indices
set l {a b c d}; set i 1; set j 2; set e end; set n -1
list [lindex $l $i+1] [lindex $l $j-1] [lindex $l $i+$j] [lindex $l $j-$n] [lindex $l $n+1] \
    [lindex $l $e-1] [lindex $l $e-$j] [lrange $l $i-1 $j+0] [string index abcd $i+1]
#=> ok c b d d a c b {a b c} c

#: a sum that is not an index
set i 1.5
lindex {a b c} $i+1
#=> error bad index "1.5+1": must be integer?[+-]integer? or end?[+-]integer?

#: a sum with an empty side
set i ""; set j 1
list [lindex {a b c} $i+1] [lindex {a b c} $i-1] [catch {lindex {a b c} $j+$i} message] $message
#=> ok b {} 1 {bad index "1+": must be integer?[+-]integer? or end?[+-]integer?}

#: a sum in a list of indices
set i {1 0}
lindex {{a b} {c d}} $i+1
#=> ok d

#: a sum as the value of lset
set l {a b}; set i 0
lset l $i+1 $i+1
#=> ok a 0+1

#: a sum beyond 32 bits
set i 9223372036854775807
lindex {a b} $i+1
#=> error bad index "9223372036854775807+1": must be integer?[+-]integer? or end?[+-]integer?

#: a negated word
set n 5; set z 0; set m -3; set h 0x2
list -$n -$z -$m -$h [incr z -$n]
#=> ok -5 -0 --3 -0x2 -5

#: a splice leaves a copy alone
proc run {} {
    set a [list 1 2 3]; set b $a
    set a [lreplace $a end end]
    set c $a
    set a [linsert $a 0 x]
    set a [lrange $a 0 end-1]
    list $a $b $c
}
run
#=> ok {x 1} {1 2 3} {1 2}

#: a splice that fails keeps the variable
proc run {} { set a [list 1 2 3]; catch { set a [lreplace $a bad 1] }; set a }
run
#=> ok 1 2 3

#: a splice whose argument changes the variable
proc run {} { set a [list 1 2 3]; set a [linsert $a 1 [lappend a 4]] }
run
#=> ok 1 {1 2 3 4} 2 3

#: a list spliced into itself
proc run {} { set a [list 1 2]; set a [linsert $a 1 $a] }
run
#=> ok 1 {1 2} 2

#: a splice of a traced variable
set a [list 1 2 3]
trace add variable a {read write} {apply {{name key op} { lappend ::seen $op $::a }}}
set a [lrange $a 1 end]
set seen
#=> ok read {1 2 3} write {2 3}

#: a splice of the list that a loop runs over
proc run {} { set a [list 1 2 3]; foreach item $a { set a [lreplace $a 0 0]; lappend seen $item }; list $a $seen }
run
#=> ok {} {1 2 3}

#: a splice stored in an array
proc run {} { set l [list 1 2]; set a(x) 1; catch { set a [lrange $l 0 0] } message; list $l $message }
run
#=> ok {1 2} {can't set "a": variable is array}

#: keys in parts and whole
proc run {} {
    set i 1; set j 2; set e ""; set d 1.0; set l [list a b]; set long [string repeat k 200]
    set a($i$j) int; set a($i,$j) pair; set a($e$e) empty; set a($d,$e) double
    set a($l,$i) list; set a($long$i) long; set a(${e}é) letter
    list $a(12) $a(1,2) $a() $a(1.0,) $a(a\ b,1) $a($long$i) $a(é$e) [info exists a($j$i)] [array size a]
}
run
#=> ok int pair empty double list long letter 0 7

#: a missing key in parts
proc run {} { set a(1) x; set i 2; set a($i,$i) }
run
#=> error can't read "a(2,2)": no such element in array

#: a new element ends a search
proc run {} { set a(1) x; set search [array startsearch a]; set i 2; set a($i,$i) y; array nextelement a $search }
run
#=> error couldn't find search "s-1-a"

#: changes to new elements
proc run {} {
    set a(0) 0; set k k
    incr a($k,1) 2; append a($k,2) x y; lappend a($k,3) {p q}; dict set a($k,4) m n
    list [catch {incr a($k,5) bad}] [catch {lset a($k,6) 0 v}] [lsort -stride 2 [array get a]]
}
run
#=> ok 1 1 {0 0 k,1 2 k,2 xy k,3 {{p q}} k,4 {m n}}

#: an element that is linked but not set
proc run {} { set a(0) 0; set k k; upvar 0 a(k1) e; set before [info exists a(${k}1)]; set a(${k}1) v; list $before $e }
run
#=> ok 0 v

#: a namespace is made again between calls
proc peek {} { set ::space::v }
proc linked {} { variable ::space::v; set v }
namespace eval space { variable v 1 }
set seen [list [peek] [linked]]
namespace delete space
lappend seen [catch peek] [catch linked]
namespace eval space { variable v 2 }
lappend seen [peek] [linked]
#=> ok 1 1 1 1 2 2

#: a global is unset between calls
proc peek {} { global g; list [info exists g] [info exists ::g] }
set g 1; set seen [peek]
unset g; lappend seen {*}[peek]
set g(1) 2; lappend seen {*}[peek]
#=> ok 1 1 0 0 1 1

#: a namespace variable becomes a link between calls
namespace eval space { proc peek {} { variable v; set v }; variable v 1 }
set seen [space::peek]
unset space::v; set one 10; set two 20
namespace eval space { upvar #0 one v }
lappend seen [space::peek]
namespace eval space { upvar #0 two v }
lappend seen [space::peek]
#=> ok 1 10 20

#: variable declares again after unset
set v global
namespace eval space { proc declare {} { variable v } }
space::declare; space::declare
unset -nocomplain ::space::v
space::declare
namespace eval space { set v inner }
list $v $space::v
#=> ok global inner

#: one link to many globals
proc peek {name} { upvar #0 $name v; set v }
set first 1; set second 2; set table(k) 3
list [peek first] [peek second] [peek first] [peek table(k)] [unset table] [catch {peek table(k)}]
#=> ok 1 2 1 3 {} 1

#: one block in several frames
proc here {body} { uplevel 1 $body }
proc inside {body} { set n 100; here $body }
proc unslotted {body} { set [string index n 0] 200; here $body }
set n 1; namespace eval space { variable n 10 }
set body {incr n}
list [here $body] [namespace eval space $body] [inside $body] [unslotted $body] [here $body]
#=> ok 2 11 101 201 3

#: a proc moves to another namespace
namespace eval a { variable v 1; proc peek {} { variable v; set v } }
namespace eval b { variable v 2 }
list [a::peek] [rename a::peek b::peek] [b::peek]
#=> ok 1 {} 2

#: names in one bucket
proc peek {name} { upvar 1 $name v; set v }
proc run {} { set abc 1; set axc 2; set ayc 3; list [peek a[string index x 0]c] [peek ayc] [catch {peek azc}] }
run
#=> ok 2 3 1

#: not of a word
proc run {w} { if {!$w} { return no }; return yes }
list [run true] [run off] [run 0.0] [catch {run maybe} message] $message
#=> ok yes no no 1 {expected boolean value but got "maybe"}

#: updates in place leave a copy alone
proc run {} {
    set a [list 1 2]; lappend a 3; set b $a
    lappend a 4; set c $a
    lset a 0 x; set d $a
    lappend a $a; lset a 1 $a; lset a 5 end
    set s [string repeat a 2]; append s b; set t $s; append s c; append s $s
    list $a $b $c $d $s $t
}
run
#=> ok {x {x 2 3 4 {x 2 3 4}} 3 4 {x 2 3 4} end} {1 2 3} {1 2 3 4} {x 2 3 4} aabcaabc aab

#: updates in place forget the old text
proc run {} { set a [list 1 2]; string length $a; lappend a 3; string length $a; lset a 0 10; set a }
run
#=> ok 10 2 3

#: indices past either end
proc run {} {
    set l [list [list a b] [list c d]]; set m -1; set big 4294967297
    list [lindex $l 2] [lindex $l $m] [lindex $l 0 2] [lindex $l $m 0] [lindex $l 1 end] [lindex $l end-2] \
        [catch {lset l $m x}] [catch {lindex $l $big}] [catch {lindex $l 5 bad}]
}
run
#=> ok {} {} {} {} d {} 1 1 1

#: doubles that leave the numbers
proc run {} { set big [expr {1e308 * 10}]; list [expr {$big * $big}] [catch {expr {$big - $big}} message] $message }
run
#=> ok Inf 1 {domain error: argument not in valid range}

#: keys that look alike
foreach key {ab ac abcd abxd abcde abXde abcdefghi abcdXfghi 12 012 -1 -0 1a -a é éé 1 -} { set a($key) $key; dict set d $key $key }
list [array size a] [dict size $d] [lmap key [dict keys $d] { expr {$a($key) eq [dict get $d $key]} }]
#=> ok 18 18 {1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1}

#: a link to an element of a traced array
proc bump {name} { upvar 1 $name v; incr v }
proc run {} {
    set a(k) 1; set key k
    bump a($key); bump a(new)
    trace add variable a write {lappend ::seen}
    trace add variable a(k) write {lappend ::seen}
    bump a($key)
    lsort -stride 2 [array get a]
}
list [run] $seen
#=> ok {k 3 new 1} {v {} write}

#: a proc with more locals than buckets
set body {}
for {set i 0} {$i < 300} {incr i} { append body "set v$i $i\n" }
proc peek {name} { upvar 1 $name v; set v }
proc many {} "$body list \[peek v0\] \[peek v253\] \[peek v254\] \[peek v255\] \[peek v299\] \[catch {peek v300}\]"
many
#=> ok 0 253 254 255 299 1

#: two parameters with one name
proc peek {name} { upvar 1 $name v; set v }
proc twice {same same} { list $same [peek same] }
twice 1 2
#=> ok 1 1

#: dict update names a key twice
set d {a 1 b 2}
dict update d b x b y { set x changed }
set d
#=> ok a 1 b 2

#: dict with after the body reorders the dictionary
set d [dict create a 1 b 2]
dict with d { set d [dict create b 1 a 5] }
set d
#=> ok b 2 a 1

#: dict with that changes nothing
set d "a  1   b 2"
dict with d {}
set d
#=> ok a 1 b 2

#: a number against the empty string
proc run {n} { list [expr {$n == {}}] [expr {$n != {}}] [expr {$n > {}}] [expr {$n eq {}}] }
list [run [expr {1.5}]] [run 0] [run {}]
#=> ok {0 1 1 0} {0 1 1 0} {1 0 0 1}

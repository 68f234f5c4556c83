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

#: an element that had no cell is linked to, traced and unset
proc p {} {
    foreach k {1 2 3} { set a($k) v$k }
    upvar 0 a(2) two
    set a(2) changed
    trace add variable a(3) {write unset} {lappend ::log}
    set a(3) again
    unset a(1) a(2)
    set two back
    list [array get a] [array size a] [info exists a(1)]
}
list [p] $log
#=> ok {{2 back 3 again} 2 0} {a 3 write a 3 unset}

#: a link outlives the array whose plain element it shares
proc p {} {
    array set a {x 1 y 2}
    upvar 0 a(y) y
    unset a
    list [info exists y] [catch {set y 3} message] $message
}
p
#=> ok 0 1 {can't set "y": upvar refers to element in deleted array}

#: array set fires the traces of one element and of the whole array
array set a {x 1 y 2}
trace add variable a(y) write {lappend log}
array set a {x 3 y 4 z 5}
trace add variable a write {lappend log whole}
array set a {x 6}
list $log [array get a]
#=> ok {a y write whole a x write} {x 6 y 4 z 5}

#: only a change in the keys ends a search
array set a {x 1 y 2}
set s [array startsearch a]
array set a {x 3}
set kept [array anymore a $s]
array set a {z 4}
set added [catch {array anymore a $s}]
set s [array startsearch a]
unset a(y)
list $kept $added [catch {array anymore a $s}]
#=> ok 1 1 1

#: integer keys out of order, with gaps and at the ends of the range
proc p {} {
    foreach k {5 6 7 9 8 10 11 12 13 14 -9223372036854775808 9223372036854775807} { set a($k) <$k> }
    unset a(6) a(11)
    lmap k {4 5 6 7 8 9 10 11 12 15 05 +5 5.0 -9223372036854775808 9223372036854775807} {
        expr {[info exists a($k)] ? $a($k) : "-"}
    }
}
p
#=> ok - <5> - <7> <8> <9> <10> - <12> - - - - <-9223372036854775808> <9223372036854775807>

#: keys that differ in one byte, at every length
proc p {} {
    for {set n 0} {$n < 14} {incr n} {
        set plain [string repeat a $n]
        dict incr d $plain; incr a($plain)
        for {set i 0} {$i < $n} {incr i} {
            foreach other {b \0} {
                set key [string replace $plain $i $i $other]
                dict incr d $key; incr a($key)
            }
        }
    }
    list [dict size $d] [array size a] [lsort -unique [dict values $d]]
}
p
#=> ok 196 196 1

#: a key written in parts is the key written whole
proc p {} {
    set minus -; set one 1; set big 9999; set half 0.5; set none {}; set e é
    set a($minus$one) 1; set a($one$big) 2; set a($none$none) 3; set a($e$none) 4
    set a($half,$one) 5; set a(0$one) 6; set a($half) 7; set a($big,[incr big]) 8
    list $a(-1) $a(19999) $a() $a(é) $a(0.5,1) $a(01) $a(0.5) $a(9999,10000) [info exists a(1)]
}
p
#=> ok 1 2 3 4 5 6 7 8 0

#: a small dict finds its keys after removals
set d {a 1 b 2 c 3 d 4 e 5 f 6 g 7 h 8 i 9 jj 10}
foreach k {a b c d e f} { dict unset d $k }
dict set d a 11
list $d [lmap k {a b g h i jj} { dict exists $d $k }]
#=> ok {g 7 h 8 i 9 jj 10 a 11} {1 0 1 1 1 1}

#: dict with sets locals that the body never names
proc peek {} { upvar 1 hidden h; incr h; uplevel 1 {unset gone} }
proc p {} {
    set d {shown 1 hidden 2 gone 3 a(k) 4 ::outside 5}
    dict with d { incr shown; peek; set names [lsort [info locals]] }
    list $d $names $::outside
}
p
#=> ok {shown 2 hidden 3 a(k) 4 ::outside 5} {a d hidden shown} 5

#: dict with fires the traces of its variables and of the dict
proc note {name - operation} { lappend ::log $name $operation }
proc p {} {
    set d {x 1 y 2}
    trace add variable x {read write} note
    trace add variable d write note
    # tclsh crashes if this is bytecode.
    set dict dict; $dict with d { set y 3 }
    return $d
}
list [p] $log
#=> ok {x 1 y 3} {x write x read d write}

#: dict update writes a key that is named twice from the later variable
proc p {} {
    set d {k 1}
    dict update d k first k second { set first 2 }
    return $d
}
p
#=> ok k 1

#: a variable that is only passed by name is unset until the callee sets it
proc fill name { upvar 1 $name v; lappend ::seen [info exists v] [uplevel 1 info locals]; set v 1 }
proc p {} { fill made; regexp x y -> never; info locals }
list [p] $seen
#=> ok made {0 {}}

#: expansion keeps the order of words and of errors
proc p {} {
    set l {a b}
    set bad \{
    list [list 0 {*}$l [lappend l c] {*}{} {*}$l 9] [catch {p {*}$bad [incr n]}] [info exists n]
}
p
#=> ok {0 a b {a b c} a b c 9} 1 0

#: a lambda that has run is still checked for its arguments and built-ins
set f {{x {y 2}} {expr {$x * $y}}}
set results [list [apply $f 3 4] [apply $f 3] [catch {apply $f} message] $message]
rename expr old; proc expr args { return replaced }
lappend results [apply $f 3 4]
#=> ok 12 6 1 {wrong # args: should be "apply lambdaExpr x ?y?"} replaced

#: text that has been read as a number keeps its spelling
proc p {a b} { list [expr {$a + $b}] [expr {$a * $b}] [expr {$a == $b}] [expr {$a eq $b}] [expr {$a < $b}] $a }
foreach {a b} {1.0 1.00 0x10 16 010 9 9007199254740993 9007199254740992.0 1e400 1 0x7fffffffffffffff 01} {
    lappend results [p $a $b] [p $a $b]
}
lappend results [catch {p NaN 1} message] [catch {p NaN 1} message] $message
#=> ok {2.0 1.0 1 0 0 1.0} {2.0 1.0 1 0 0 1.0} {32 256 1 0 0 0x10} {32 256 1 0 0 0x10} {17 72 0 0 1 010} {17 72 0 0 1 010} {18014398509481984.0 8.112963841460668e+31 0 0 0 9007199254740993} {18014398509481984.0 8.112963841460668e+31 0 0 0 9007199254740993} {Inf Inf 0 0 0 1e400} {Inf Inf 0 0 0 1e400} {9223372036854775808 9223372036854775807 0 0 0 0x7fffffffffffffff} {9223372036854775808 9223372036854775807 0 0 0 0x7fffffffffffffff} 1 1 {can't use non-numeric floating-point value as operand of "+"}

#: an expression without braces is read anew from its text
proc p {a op b} { list [catch {expr $a $op $b} result] $result }
lmap words {
    {1 + 2} {1+2 * 3} {-2 ** 2} {2**3 ** 2} {7 / -2} {7 % -2} {1 - -1} {010 + 1} {1.50 + 0} {1e2 == 100}
    {9223372036854775807 + 1} {-9223372036854775808 / -1} {1 / 0} {1.0 / 0} {0.0 / 0} {1.5 % 2} {1 << 70}
    {0 ** -1} {2 ** -1} {(1 + 2)} {1 {} {}} {-0.0 {} {}} {007 {} {}} {1 , 2} {1e + 1} {9007199254740993 > 9007199254740992.0}
} { p {*}$words }
#=> ok {0 3} {0 7} {0 4} {0 512} {0 -4} {0 -1} {0 2} {0 9} {0 1.5} {0 1} {0 9223372036854775808} {0 9223372036854775808} {1 {divide by zero}} {0 Inf} {1 {domain error: argument not in valid range}} {1 {can't use floating-point value as operand of "%"}} {0 1180591620717411303424} {1 {exponentiation of zero by negative power}} {0 0} {0 3} {0 1} {0 -0.0} {0 7} {1 {unexpected "," outside function argument list\nin expression "1 , 2"}} {1 {invalid bareword "1e"\nin expression "1e + 1";\nshould be "$1e" or "{1e}" or "1e(...)" or ...}} {0 1}

#: a call that fails keeps its error while unset traces fail too
proc fail args { error "in the trace" }
proc p {} { set x 1; trace add variable x unset fail; error "in the body" }
proc q {} { set x 1; trace add variable x unset fail; tailcall p }
list [catch p message] $message [catch q message] $message
#=> ok 1 {in the body} 1 {in the body}

#: a coroutine's result survives the traces on its deletion
proc noisy args { coroutine other apply {{} { yield inner }} }
coroutine c apply {{} { yield; return outer }}
trace add command c delete noisy
c
#=> ok outer
#: a short text is one key however it was made
set made [list ab [string cat a b] [string range xaby 1 2] [lindex {ab c} 0] [string tolower AB]]
lappend made [format %s%s a b] [list ab] [binary format a2 ab] [string trim " ab "] [join {a b} {}]
foreach key $made { incr seen($key); dict incr tally $key }
list [array get seen] $tally [lsort -unique $made] [lsearch -all -exact $made ab]
#=> ok {ab 10} {ab 10} ab {0 1 2 3 4 5 6 7 8 9}
#: text grows across the length that fits in a value
set text {}
foreach piece {a b 1 2 , - _ Z z 9 é} { append text $piece; lappend steps $text [string length $text] }
set n 12345
list $steps k$n$n k$n-1 $n,-$n [expr {-$n}],7 x[expr {-9999999}] [expr {99999999}][] a[expr {0}]
#=> ok {a 1 ab 2 ab1 3 ab12 4 ab12, 5 ab12,- 6 ab12,-_ 7 ab12,-_Z 8 ab12,-_Zz 9 ab12,-_Zz9 10 ab12,-_Zz9é 11} k1234512345 k12345-1 12345,-12345 -12345,7 x-9999999 99999999 a0
#: joined digits are numbers, and short spellings of infinity too
lassign {1 2 e x - in f nan} one two e x minus in f nan
lmap text [list $one$two $one.$two $one$e$two 0$x$f $minus$one $minus.$two $one,$two $in$f -$in$f \
        ${in}finity $nan $in $minus$minus$one] {
    list $text [string is double $text] [catch {expr {$text + 1}} sum] $sum
}
#=> ok {12 1 0 13} {1.2 1 0 2.2} {1e2 1 0 101.0} {0xf 1 0 16} {-1 1 0 0} {-.2 1 0 0.8} {1,2 0 1 {can't use non-numeric string as operand of "+"}} {inf 1 0 Inf} {-inf 1 0 -Inf} {infinity 1 0 Inf} {nan 1 1 {can't use non-numeric floating-point value as operand of "+"}} {in 0 1 {can't use non-numeric string as operand of "+"}} {--1 0 1 {can't use non-numeric string as operand of "+"}}
#: changing the case of a short text leaves its marks alone
lmap text {az AZ a@Z`_ A-z,0/9 <x=Y>? abcdefgh ABCDEFGHI} {
    list [string toupper $text] [string tolower $text] [string totitle $text]
}
#=> ok {AZ az Az} {AZ az Az} {A@Z`_ a@z`_ A@z`_} {A-Z,0/9 a-z,0/9 A-z,0/9} {<X=Y>? <x=y>? <x=y>?} {ABCDEFGH abcdefgh Abcdefgh} {ABCDEFGHI abcdefghi Abcdefghi}
#: a short text serves as a script, a command, a pattern, a format and an index
proc tick {} { incr ::ticks }
lassign [split tick:a.c:a2:end-1:end-10:en:true :] command pattern layout near far stub truth
namespace eval inner { proc tick {} { return inner } }
foreach turn {1 2} {
    lappend seen [eval $command] [$command] [namespace eval inner $command] [expr $truth]
    lappend seen [regexp $pattern abc] [regexp $pattern ABC] [regexp -nocase $pattern ABC]
    lappend seen [binary format $layout xyz] [lindex {p q r} $near] [lindex {p q r} $far]
    lappend seen [lindex {p q r} $stub]
    proc tick {} { return changed }
}
set seen
#=> ok 1 2 inner true 1 0 1 xy q {} r changed changed inner true 1 0 1 xy q {} r
#: more short patterns than are remembered all match
for {set i 0} {$i < 2500} {incr i} { incr found [regexp p$i. "xp${i}y"] }
set found
#=> ok 2500
#: an ensemble tells short names from their prefixes
namespace eval shop {
    namespace export *
    namespace ensemble create
    foreach name {buy buyer 7 s inventories} { proc $name {} [list return $name] }
}
lmap word {buy buye bu 7 s inv inventories {} z} { catch {shop $word} result; set result }
#=> ok buy buyer {unknown or ambiguous subcommand "bu": must be 7, buy, buyer, inventories, or s} 7 s inventories inventories {unknown or ambiguous subcommand "": must be 7, buy, buyer, inventories, or s} {unknown or ambiguous subcommand "z": must be 7, buy, buyer, inventories, or s}
#: sorting by the first bytes agrees with sorting by the whole text
set pieces [list a B b A 0 00 7 07 10 9 / : é É ж _ { } 12345678 [string repeat 9 260] 1[string repeat 0 300]]
set seed 5
for {set i 0} {$i < 400} {incr i} {
    set word {}
    for {set n [expr {$i % 6}]} {$n > 0} {incr n -1} {
        append word [lindex $pieces [expr {[set seed [expr {$seed * 48271 % 2147483647}]] % 20}]]
    }
    lappend words [list $word $i]
}
lmap options {-ascii -nocase -dictionary {-dictionary -decreasing} {-nocase -unique}} {
    set sum 0
    set sorted [lsort -index 0 {*}$options $words]
    foreach pair $sorted { set sum [expr {($sum * 31 + [lindex $pair 1]) % 1000003}] }
    foreach pair [lrange $words 0 50] {
        incr sum [lsearch -sorted -index 0 {*}[string map {-unique {}} $options] $sorted [lindex $pair 0]]
    }
    set sum
}
#=> ok 810126 887821 527030 127083 957063
#: comparing without case stops skipping at the first other letter
lmap {a b} {abc ABD abÉ ABé ab ABC a_ AB @ ` \u212a k zé Zz {} a} {
    list [string compare -nocase $a $b] [lsearch -exact -nocase [list x $a] $b] \
        [switch -nocase -- $a $b {set r same} default {set r other}] [string match -nocase *$b x$a]
}
#=> ok {-1 -1 other 0} {0 1 same 1} {-1 -1 other 0} {-1 -1 other 0} {-1 -1 other 0} {0 -1 same 1} {1 -1 other 0} {-1 -1 other 0}
#: an exact search for a number ignores its spelling
list [lsearch -exact -integer {1 0x10 16} 16] [lsearch -all -exact -real {0.0 -0.0 1e0 0} 0] \
    [catch {lsearch -exact -integer {1 x} 2} problem] $problem
#=> ok 1 {0 1 3} 1 {expected integer but got "x"}
#: a script that is one plain call runs as any other does
proc show args { return $args }
proc fail {a b} { error "no $a" }
set tail {x  {y z} {}}
lmap script [list "show $tail" {show {*}{a b}} {show {a}b} {show "a b"} {show a; show b} {#show} \
        { show a} {show a } {{show} a} {::show a]} {show a\ b} {show {a}{b}} "show \{a" {nothing here}] {
    list [catch {eval $script} result] $result
}
#=> ok {0 {x {y z} {}}} {0 {a b}} {1 {extra characters after close-brace}} {0 {{a b}}} {0 b} {0 {}} {0 a} {0 a} {0 a} {0 {a\]}} {0 {{a b}}} {1 {extra characters after close-brace}} {1 {missing close-brace}} {1 {invalid command name "nothing"}}
#: the trace of a plain call shows its text
proc fail {a b} { error "no $a" }
set tail {{x}  y}
catch {eval fail $tail}
set ::errorInfo
#=> ok no x\n    while executing\n"error "no $a" "\n    (procedure "fail" line 1)\n    invoked from within\n"fail {x}  y"\n    ("eval" body line 1)\n    invoked from within\n"eval fail $tail"
#: lambdas that share a body keep their own parameters and namespaces
namespace eval inner { proc list args { return inner } }
set body {list $a [info exists b] [namespace current]}
lmap {formals home arguments} {a :: 1 {a b} :: {2 3} {b a} :: {4 5} a inner 6 {{a 7}} :: {} a :: 8 args :: 9} {
    catch {apply [list $formals $body $home] {*}$arguments} result
    set result
}
#=> ok {1 0 ::} {2 1 ::} {5 1 ::} inner {7 0 ::} {8 0 ::} {can't read "a": no such variable}
#: unsetting quietly still fires traces and frees names
proc clear {} {
    array set a {x 1}
    trace add variable never unset {apply {args { lappend ::seen $args }}}
    trace add variable a(y) unset {apply {args { lappend ::seen $args }}}
    set plain 1
    unset -nocomplain absent plain never a(y) a(z) plain(x) no::such
    list [info locals] [array names a] [catch {unset a(z)} problem] $problem
}
list [clear] $seen
#=> ok {a x 1 {can't unset "a(z)": no such element in array}} {{never {} unset} {a y unset}}
#: encoded data is broken into lines at any length
lmap {data options} {{} {} a {} ab {-maxlen 1} abc {-maxlen 4} abcdefg {-maxlen 5 -wrapchar é|} \xff\xfe\xfd {}} {
    list [binary encode base64 {*}$options $data] [binary encode hex $data] [string reverse $data]
}
#=> ok {{} {} {}} {YQ== 61 a} {{Y\nW\nI\n=} 6162 ba} {YWJj 616263 cba} {YWJjZé|GVmZwé|== 61626364656667 gfedcba} {//79 fffefd ýþÿ}
#: unset of one name sees links, traces, options and missing parts
proc watch args { lappend ::seen $args }
proc clear {name} {
    upvar 1 $name outer kept(x) element
    array set a {1 one 2,3 two {} none held 4 watched 5}
    upvar 0 a(held) alias
    trace add variable a(watched) unset watch
    lassign {1 2 3 s s} i j k scalar -x
    set search [array startsearch a]
    unset a($i); unset a($j,$k); unset a(); unset a(held); unset a(watched); unset element; unset -x
    unset outer; unset -nocomplain a($i); unset -nocomplain; unset --; unset -nocomplain --
    set alias back
    list [array get a] [catch {array anymore a $search} m] $m [catch {unset a($i)} m] $m \
        [catch {unset scalar($i)} m] $m [unset scalar] [catch {unset scalar} m] $m $::errorCode
}
array set kept {x 1 y 2}
set gone 1
list [clear gone] $seen [info exists gone] [array names kept]
#=> ok {{held back} 1 {couldn't find search "s-1-a"} 1 {can't unset "a(1)": no such element in array} 1 {can't unset "scalar(1)": variable isn't array} {} 1 {can't unset "scalar": no such variable} {TCL UNSET VARNAME}} {{a watched unset}} 0 y
#: unset in a loop forgets the variable that a name had meant
set shared global
namespace eval room {
    variable shared own
    foreach turn {1 2 3} { lappend ::seen [catch {set shared} m] $m [catch {unset shared} m] $m }
}
set seen
#=> ok 0 own 0 {} 0 global 0 {} 1 {can't read "shared": no such variable} 1 {can't unset "shared": no such variable}
#: an unset trace can replace a built-in that follows
proc swap args { proc ::llength list { return replaced } }
proc drop {} { upvar #0 watched v; unset v; llength {a b} }
set watched 1
trace add variable watched unset swap
drop
#=> ok replaced
#: many short command names keep their own commands
for {set i 0} {$i < 80} {incr i} { proc c$i {} [list return $i] }
namespace eval other { proc c7 {} { return other } }
foreach turn {1 2} {
    for {set i 0} {$i < 90} {incr i} { if {![catch c$i r]} { incr sum $r }; catch {incr sum [c$i]} }
    set name c7
    lappend seen $sum [namespace eval other {$::name}] [$name]
    proc c7 {} { return 1000 }
}
set seen
#=> ok 6320 other 7 14626 other 1000
#: keys that differ only at their ends are all found, and all removed
foreach prefix {{} - k ж {a longer key } 1,} {
    for {set i 0} {$i < 700} {incr i} { set a($prefix$i) $i; dict set d $prefix[format %c [expr {$i + 32}]] $i }
}
foreach key [array names a *\[02468\]] { unset a($key) }
foreach {key value} $d { if {$value % 3} { dict unset d $key } }
list [array size a] [tcl::mathop::+ {*}[dict values [array get a]]] [lrange [array names a] 0 5] \
    [dict size $d] [info exists a(ж698)] $a(ж699) [dict get $d k#] [dict exists $d k\$]
#=> ok 2100 735000 {-11 -13 -15 -17 -19 -21} 1404 0 699 3 0
#: the words for true and false are read in any case and shortened
lmap word {true yes on false no off TRUE oFF tr n of o onn yes1} {
    if {[catch {expr {$word ? "t" : "f"}} result]} { set result } else { list $result [expr {!$word}] }
}
#=> ok {t 0} {t 0} {t 0} {f 1} {f 1} {f 1} {t 0} {f 1} {t 0} {f 1} {f 1} {expected boolean value but got "o"} {expected boolean value but got "onn"} {expected boolean value but got "yes1"}

#: arithmetic on variables that turn out not to be small integers
proc p {a b} { expr {($a + 1) * ($b - ($a ^ ~$b)) / 3 % 1000003 << 2} }
proc q {a b} { expr {$a * $b + $a - [incr b] * 2 + $b} }
list [p 5 -7] [p 0x10 010] [p 9223372036854775807 2] [catch {p 1.5 2} m] $m [q 1.5 2] [q 3 4] [catch {p 1 {}} m] $m
#=> ok 3999932 748 667676 1 {can't use floating-point value as operand of "^"} 1.5 10 1 {can't use empty string as operand of "~"}

#: arithmetic reads a traced variable once for each use
set a 2; set b 9223372036854775807
trace add variable a read {incr ::reads ;#}
list [expr {$b + $a * $a + $a}] $reads
#=> ok 9223372036854775813 3

#: operands that nest deeply to the right
set a 3
expr {$a - ($a - ($a * ($a - ($a + ($a - ($a * ($a - ($a + ($a - ($a << 1))))))))))}
#=> ok 18

#: a proc that has run is renamed into another namespace
namespace eval n { proc helper {} { return inner } }
proc helper {} { return outer }
proc p {} { list [helper] [namespace current] }
proc call {name} { $name }
list [call ::p] [call ::p] [rename p n::p] [call ::n::p] [call ::n::p]
#=> ok {outer ::} {outer ::} {} {inner ::n} {inner ::n}

#: a proc that has run gets an execution trace, and loses it
proc p {} { info level }
proc call {} { p }
call; call; call
trace add execution p enter {lappend ::seen}
call
trace remove execution p enter {lappend ::seen}
call; call
set seen
#=> ok p enter

#: the order of an array that was listed follows each change
for {set i 0} {$i < 14} {incr i} { set a(k$i) $i }
set seen [list [array names a] [array names a k1*] [array names a {\k2}] [array names a {[j-l]3}]]
unset a(k3) a(k11)
lappend seen [array names a]
set a(k3) 0
lappend seen [array names a]
upvar 0 a(k5) five; unset five
lappend seen [array names a]
set five 5
lappend seen [array names a]
array unset a k?
lappend seen [array names a] [array get a *2]
#=> ok {k0 k1 k10 k2 k11 k12 k3 k13 k4 k5 k6 k7 k8 k9} {k1 k10 k11 k12 k13} k2 k3 {k0 k1 k10 k2 k12 k13 k4 k5 k6 k7 k8 k9} {k0 k1 k10 k2 k3 k12 k13 k4 k5 k6 k7 k8 k9} {k0 k1 k10 k2 k3 k12 k13 k4 k6 k7 k8 k9} {k0 k1 k10 k2 k3 k12 k13 k4 k5 k6 k7 k8 k9} {k10 k12 k13} {k12 12}

#: lambdas that are rebuilt around one body, with plain and other parameters
set body {info locals}
lmap formals {x ab a,b args {{x 1}} a(b) a::b 1 {x y}} {
    catch {apply [list $formals $body] 7} result
    set result
}
#=> ok x ab a,b args x {formal parameter "a(b)" is an array element} {formal parameter "a::b" is not a simple name} 1 {wrong # args: should be "apply lambdaExpr x y"}

#: constant operations within a long expression
proc p x { expr {($x >> 2 & (0x7f >> 1)) + ($x & (1 << 70)) + ($x ^ (3 < 4)) - (7 % -2) * $x} }
proc q x { expr {($x + 1) * $x + (1 / 0)} }
list [p 1000] [p -1] [catch {q 1} message] $message
#=> ok 2059 1180591620717411303484 1 {divide by zero}

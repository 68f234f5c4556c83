# Lists. Each case runs in a new interpreter; the line after it is what tclsh 8.6.13 gives: the
# result, or the error message.

#: elements are quoted as lightly as they can be
list #a #b {} {a b} a\{b\} \{ a\] a\"\{\} a\\ {$x} "\"q" "a\\\nb" "\t\}"
#=> ok {#a} #b {} {a b} a{b} \{ a\] a\"{} a\\ {$x} {"q} a\\\nb \t\}

#: nested lists need only braces
list [list] [list a] [list [list [list #]]] [list [list a b] [list \{]] [list [list {}]] [list a\]]
#=> ok {} a {{{{#}}}} {{a b} {\{}} {{{}}} {a\]}

#: a dictionary inside a list
list [dict create a [list 1 2] #b [dict create]] [list [dict create k v]]
#=> ok {a {1 2} #b {}} {{k v}}

#: reading braces, quotes and backslashes
lmap e {a\ b "c\x41" {d\x41} e"f {} ""} { string length $e }
#=> ok 3 2 5 3 0 0

#: text that is not a list
lmap l [list \{a {"a} {{a}b c} {"a"b} \{ \"] { catch {llength $l} message; set message }
#=> ok {unmatched open brace in list} {unmatched open quote in list} {list element in braces followed by "b" instead of space} {list element in quotes followed by "b" instead of space} {unmatched open brace in list} {unmatched open quote in list}

#: a single character or number is a list
lmap l [list a " " \\ \} 5 1.5 {}] { llength $l }
#=> ok 1 0 1 1 1 1 0

#: a list keeps its text until it is changed
set l "a   {b}  "; llength $l; lappend l
set kept $l; lappend l c
list $kept $l
#=> ok {a   {b}  } {a b c}

#: changing a list leaves its copies alone
set a {{1 2} {3 4}}; set b $a; set row [lindex $a 0]
lset a 0 1 x; lappend b $b
list $a $b $row
#=> ok {{1 x} {3 4}} {{1 2} {3 4} {{1 2} {3 4}}} {1 2}

#: index forms
lmap i {0 end end-1 end--1 1+1 3-1 e -1 0x1 { 1 } {}} { lindex {a b c} $i }
#=> ok a c b {} c c c {} b b {a b c}

#: words that are not indices
lmap i {1.0 end- 08 4294967296 x} { catch {lrange {a b} $i end} message; set message }
#=> ok {bad index "1.0": must be integer?[+-]integer? or end?[+-]integer?} {bad index "end-": must be integer?[+-]integer? or end?[+-]integer?} {bad index "08": must be integer?[+-]integer? or end?[+-]integer? (looks like invalid octal number)} {bad index "4294967296": must be integer?[+-]integer? or end?[+-]integer?} {bad index "x": must be integer?[+-]integer? or end?[+-]integer?}

#: lindex follows a path, and checks indices that it does not reach
set l {{a {b c}} d}
list [lindex $l 0 1 1] [lindex $l {0 end 0}] [lindex $l 5 0] [catch {lindex $l 5 x}]
#=> ok c b {} 1

#: lset can add at the end at any depth
set l {a {b}}
lset l end+1 c; lset l 1 1 d; lset l 3 0 e; lset l {0 0} f
#=> ok f {b d} c e

#: a failed lset changes nothing
set l "a   {b  c}"
list [catch {lset l 1 5 x} message] $message $l
#=> ok 1 {list index out of range} {a   {b  c}}

#: ranges are clamped
set l {a  b c}
list [lrange $l -5 9] [lrange $l 2 1] [linsert $l end-1 x] [linsert $l -3 x] [lreplace $l 7 9 x] [lreplace $l 2 0 x]
#=> ok {a b c} {} {a b x c} {x a b c} {a b c x} {a b x c}

#: lassign, lrepeat and lreverse
list [lassign {1 2 3} a] [lassign {4} b c] $a $b $c [lrepeat 2 x {y z}] [lrepeat 0 x] [lreverse {a {b c}}]
#=> ok {2 3} {} 1 4 {} {x {y z} x {y z}} {} {{b c} a}

#: concat trims, but not down to a backslash
concat { a } {} "b\\  " "\vc\f"
#=> ok a b\  c

#: concat of lists gives the text that joining them would
list [concat [list a] [list #b c]] [concat [list #a] 5 x] [concat [list a] {b  c}] [concat {} [list {}]]
#=> ok {a {#b} c} {{#a} 5 x} {a b  c} {{}}

#: split and join
list [split "a  b\tc"] [split a,b\;c ",\;"] [split x\u00e9y \u00e9] [split 12 {}] [split {} ,] [join {a {b c} 1} --]
#=> ok {a {} b c} {a b c} {x y} {1 2} {} {a--b c--1}

#: sorting is stable in both directions
set l {{1 a} {0 b} {1 c} {0 d}}
list [lsort -index 0 $l] [lsort -decreasing -integer -index 0 $l] [lsort -unique -index 0 $l]
#=> ok {{0 b} {0 d} {1 a} {1 c}} {{1 a} {1 c} {0 b} {0 d}} {{0 d} {1 c}}

#: strings that differ only late
lsort -decreasing {prefix-b prefix-aa prefix-ab prefix-a 10 9 {}}
#=> ok prefix-b prefix-ab prefix-aa prefix-a 9 10 {}

#: dictionary and caseless order
list [lsort -dictionary {a10 a9 A9 a09 ab Ab _ 01b 1a}] [lsort -nocase {b A a B}]
#=> ok {1a 01b _ A9 a9 a09 a10 Ab ab} {A a b B}

#: numeric order
list [lsort -integer {0x10 -3 010 9}] [lsort -real {1e1 0.0 -0.0 -Inf 2 -1.5}]
#=> ok {-3 010 9 0x10} {-Inf -1.5 0.0 -0.0 2 1e1}

#: strides and indices
set l {b 1 a 3 c 2}
list [lsort -stride 2 $l] [lsort -stride 2 -index end -decreasing $l] [lsort -indices -stride 2 $l]
#=> ok {a 3 b 1 c 2} {a 3 c 2 b 1} {2 3 0 1 4 5}

#: a comparison command is called in tclsh's order
proc order {a b} { lappend ::calls $a$b; string compare $a $b }
list [lsort -command order {g c e a f b d}] $calls
#=> ok {a b c d e f g} {gc ea ca ce ge fb bd fd ab cb cd ed ef gf}

#: a comparison command may contradict itself
proc order {a b} { expr {[incr ::n] % 3 - 1} }
lsort -command order {0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24}
#=> ok 0 8 16 5 1 24 13 3 21 6 9 17 2 4 19 11 7 22 14 10 18 12 15 20 23

#: sorts that fail
lmap options {{-index 1} {-index -1} -integer {-stride 3} {-command list} -in} {
    catch {lsort {*}$options {a b}} message; set message
}
#=> ok {element 1 missing from sublist "a"} {index "-1" cannot select an element from any list} {expected integer but got "a"} {list size must be a multiple of the stride length} {-compare command returned non-integer result} {ambiguous option "-in": must be -ascii, -command, -decreasing, -dictionary, -increasing, -index, -indices, -integer, -nocase, -real, -stride, or -unique}

#: search modes
set l {ab a* Ab 01 1}
list [lsearch $l a*] [lsearch -exact $l a*] [lsearch -all -nocase $l ab] [lsearch -exact -integer -start 3 $l 1] [lsearch -all -inline -not $l a*]
#=> ok 0 1 {0 2} 3 {Ab 01 1}

#: searching a sorted list
set l {1 3 3 3 7}
lmap n {0 3 4 9} { list [lsearch -sorted -integer $l $n] [lsearch -bisect -integer $l $n] }
#=> ok {-1 -1} {1 3} {-1 3} {-1 4}

#: searching inside elements
set l {{a {x y}} {b {z y}}}
list [lsearch -index {1 0} -subindices $l z] [lsearch -all -inline -subindices -index {1 1} $l y] [lsearch -inline -index 0 $l b]
#=> ok {1 1 0} {y y} {b {z y}}

#: NUL sorts after the rest of ASCII unless case is ignored
set l [list a\0b a~b aéb a\1b prefixed\0 prefixed~]
list [lsort -indices $l] [lsort -indices -nocase $l] [lsearch -bisect [list a \0 é] b]
#=> ok {3 1 0 2 5 4} {0 3 1 2 4 5} 0

#: a list that nothing else holds is cut and spliced
set l [list a b c d e]; set kept $l
set l [lreplace $l[set l {}] 1 2 x]; set l [linsert $l[set l {}] end-1 y z]; set l [lrange $l[set l {}] 1 end-1]
list $l $kept [lrange [lrange $l 9 9] 0 end] [lreplace " a  b " 5 5]
#=> ok {x d y z} {a b c d e} {} {a b}

#: case takes lists of patterns, and its default last
lmap words {{a in b 1 a {list 2}} {a {default {list 3} {c a*} {list 4}}} {z default {list 5} a 1} {a in} {a b} {z a 1}} {
    catch {case {*}$words} result; set result
}
#=> ok 2 4 5 {} {extra case pattern with no body} {}

#: array names lists long, short, numeric and binary keys in tclsh's order
set keys [list {} a é 7 -7 123456789 -12345678 short eightchr ninechars sixteen_letters! a\0b \0 long_with_a_\0_inside ends_with_a_nul\0]
for {set i 0} {$i < 60} {incr i} { lappend keys [string repeat ж [expr {$i % 11}]]key_$i }
foreach key $keys { set a($key) 1 }
lmap key [array names a] { lsearch -exact $keys $key }
#=> ok 66 0 12 71 2 48 17 43 67 29 72 53 20 4 25 30 59 54 7 35 40 64 19 36 41 65 22 27 70 46 51 11 9 5 28 1 47 52 21 33 38 57 62 24 34 39 58 63 49 44 68 73 16 23 6 26 10 45 50 69 31 74 55 60 3 15 14 32 37 56 13 18 61 8 42

#: lsort orders texts with a long common start, and keeps equal ones in order
set l {}
foreach tail {b a ab {} a\0 aé b 12345678x 12345678a 9} { lappend l [list a_long_common_start_$tail [incr i]] }
lmap options {{} -decreasing -unique -dictionary -nocase} { lmap e [lsort {*}$options -index 0 $l] { lindex $e 1 } }
#=> ok {4 9 8 10 2 3 5 6 1 7} {1 7 6 5 3 2 10 8 9 4} {4 9 8 10 2 3 5 6 7} {4 10 9 8 2 5 3 6 1 7} {4 9 8 10 2 5 3 6 1 7}

#: dictionary order compares the whole of a number that starts in the common part
lsort -dictionary {item_number_100 item_number_19 item_number_1 item_number_019 Item_number_19 item_number_1a}
#=> ok item_number_1 item_number_1a Item_number_19 item_number_19 item_number_019 item_number_100

#: a double is found by its usual spelling only
set l [list [expr {1.0}] [expr {1e2}] [expr {-0.0}] [expr {1e300 * 1e300}]]
lmap text {1.0 1 1e2 100.0 0.0 -0.0 Inf inf} { lsearch -exact $l $text }
#=> ok 0 -1 -1 1 -1 2 3 -1

#: doubles print alike at the edges of fixed notation
lmap x {1e-5 1e-4 0.00012345 1e15 1e16 12345678901234567. 1e17 1.5e300 5e-324} { expr {double($x)} }
#=> ok 1e-5 0.0001 0.00012345 1000000000000000.0 10000000000000000.0 12345678901234568.0 1e+17 1.5e+300 5e-324

#: binary data equals the text that spells it
set b [binary format c* {104 233}]
list [expr {$b eq "hé"}] [string equal "hé" $b] [string equal $b h] [string equal $b "h\u01e9"] [string equal $b [binary format a2 hé]]
#=> ok 1 1 0 0 1

#: string first looks for text in binary data
set b [binary format c* {1 200 65 200}]
list [string first \u00c8 $b] [string first \u00c8 $b 2] [string first \u01c8 $b] [string first A\u00c8 $b] [string first {} $b]
#=> ok 1 3 -1 2 -1

#: text that is appended to stays readable as bytes
foreach c {200 65 255 10} { append b [string repeat é 10][format %c $c]; binary scan $b @[expr {[string length $b] - 1}]cu last; lappend seen $last }
set seen
#=> ok 200 65 255 10

#: string map takes the first key that fits, with few keys or many and on short text or long
set map [list ab 1 {} never a 2 é 3 abc 4 7 x]
list [string map $map abcaé77] [string range [string map $map [string repeat abcaé77 50]] end-13 end] [string map [concat $map {q 1 r 2 s 3}] abcaé77s]
#=> ok 1c23xx xx1c23xx1c23xx 1c23xx3

#: regsub replaces every copy of plain text from where it starts
list [regsub -all ab éababab X] [regsub -all -start 2 ab éababab X] [regsub -all -start 9 ab éab X] [regsub -all aa aaaaa b v] $v
#=> ok éXXX éabXX éab 2 bba

#: a set in scan may list its ranges in any order, and they may overlap
list [scan abcxyz-q {%[x-za-cb-]%s}] [scan dcba {%[^a-bb-c]%s}]
#=> ok {abcxyz- q} {d cba}

#: dict remove, replace and merge leave their argument alone
set d {a  1 b 2}
list [dict remove $d a] [dict remove $d] [dict replace $d] [dict replace $d c 3 a 4] [dict merge $d {}] [dict merge $d {b 3} {c 4}] [dict merge] $d
#=> ok {b 2} {a 1 b 2} {a 1 b 2} {a 4 b 2 c 3} {a  1 b 2} {a 1 b 3 c 4} {} {a  1 b 2}

#: lindex and lset follow a path of integers, and fall back where it leaves the list
set m [list [list 1 2] [list 3 4]]
set copy $m
lset m 1 0 x; lset m 1 1 y; lset m 1 2 z
list $m $copy [lindex $m 1 2] [lindex $m 1 3] [lindex $m -1 0] [catch { lset m 1 4 w }]
#=> ok {{1 2} {x y z}} {{1 2} {3 4}} z {} {} 1

#: lreplace and linsert in place
set l [list a b c d e]
set l [lreplace $l 1 3 x]; set l [linsert $l 1 y]; set l [lreplace $l 0 0]; set l [lreplace $l 1 1 p q]
#=> ok y p q e

# What would break arithmetic that is tried first on plain numbers.

#: operands that are not plain integers
proc mix {a b} { expr {($a + 1) * $b - $a / 2} }
lmap pair {{4 2} {0x10 2} {0x10 2} {1.5 2} {4 { 2 }} {9223372036854775807 2} {-7 3} {010 1}} { mix {*}$pair }
#=> ok 8 26 26 4.25 8 13835058055282163713 -14 5

#: operands that are no numbers
proc less {a b} { expr {$a < $b} }
proc sum {a} { expr {$a * 2 + 1} }
list [less abc abd] [less 10 9] [less 10 9x] [less {} 0] [catch { sum x } message] $message
#=> ok 1 0 1 1 1 {can't use non-numeric string as operand of "*"}

#: division and shifts at their edges
proc all {a b} {
    list [catch { expr {$a / $b + 0} } x] $x [catch { expr {$a % $b + 0} } x] $x \
        [catch { expr {($a << $b) + 0} } x] $x [catch { expr {($a >> $b) + 0} } x] $x
}
proc quotient {a b} { list [expr {$a / $b + 0}] [expr {$a % $b + 0}] [expr {-$a + 0}] }
list [all 7 0] [all -7 2] [all -7 3] [all 7 -2] [all 1 63] [all -1 64] [quotient -9223372036854775808 -1] [quotient -9223372036854775808 4611686018427387904]
#=> ok {1 {divide by zero} 1 {divide by zero} 0 7 0 7} {0 -4 0 1 0 -28 0 -2} {0 -3 0 2 0 -56 0 -1} {0 -4 0 -1 1 {negative shift argument} 1 {negative shift argument}} {0 0 0 1 0 9223372036854775808 0 0} {0 -1 0 63 0 -18446744073709551616 0 -1} {9223372036854775808 0 9223372036854775808} {-2 0 9223372036854775808}

#: items of lists as operands
proc at {list i} { expr {[lindex $list $i] + [lindex $list $i+1] + [llength $list]} }
set numbers {1 0x10 2.5 4}
list [at $numbers 0] [at $numbers 0] [at $numbers 1] [at $numbers 0x1] [catch { at $numbers 3 } message] $message [catch { at $numbers { 1 } } message] $message [catch { at $numbers -1 }]
#=> ok 21 21 22.5 22.5 1 {can't use empty string as operand of "+"} 1 {can't use empty string as operand of "+"} 1

#: items of items
proc cell {rows r c} { expr {[lindex $rows $r $c] * 2 + [lindex [lindex $rows $r] $c]} }
set rows {{1 2} {3 4} 5}
list [cell $rows 1 0] [cell $rows 1 0] [cell $rows 2 0] [cell $rows end end] [catch { cell $rows 2 1 }]
#=> ok 9 9 15 15 1

#: a variable that is not set, or is an array
proc run {how} {
    if {$how == 1} { set n(k) 1 }
    for {set i 0} {$i < 1} {incr i} { set sum [expr {$i + $n + 1}] }
}
list [catch { run 0 } message] $message [catch { run 1 } message] $message
#=> ok 1 {can't read "n": no such variable} 1 {can't read "n": variable is array}

#: a trace fires once for each read in a loop
proc watch args { incr ::reads }
proc run {} {
    set n 1; set list {1 2}
    trace add variable n read watch; trace add variable list read watch
    for {set i 0} {$i < 2} {incr i} { set a [expr {$n + $n + 1}]; set b [expr {[lindex $list $i] * 2 + $a}] }
    set b
}
list [run] $reads
#=> ok 7 6

#: a built-in is replaced in the middle of a loop
proc run {} {
    set list {1 2}
    for {set i 0} {$i < 2} {incr i} {
        lappend seen [expr {[lindex $list $i] + int($i) + 1}]
        proc lindex args { return 10 }
        proc tcl::mathfunc::int x { return 100 }
    }
    set seen
}
run
#=> ok 2 111

#: a run of commands that overflows part of the way
proc run {a} {
    set count 0
    foreach turn {1 2 3} {
        incr count
        set b [expr {$a * 2 + 1}]
        set a [expr {$b * 1000000}]
        incr count [expr {$a & 3}]
    }
    list $count $a $b
}
run 1000
#=> ok 3 8004000002000001000000 8004000002000001

#: a run of commands that fails part of the way
proc run {d} {
    catch { set a 1; incr a; set b [expr {$a * 3}]; set c [expr {$b / $d}]; set a 9 }
    list $a $b [info exists c]
}
list [run 1] [run 0] [run 1]
#=> ok {9 6 1} {2 6 0} {9 6 1}

#: a run of commands keeps the spelling of what it copies
proc run {x list} { set y [expr {$x + 1}]; set z [expr {$y * 2 + $x}]; set copy $x; set item [lindex $list 0]; set plain [expr {$x}]; list $z $copy $item $plain }
set hex 0x10; set list {0x1f}; expr {$hex + [lindex $list 0]}
list [run 1 {5}] [run $hex {5}] [run 1 $list]
#=> ok {5 1 5 1} {50 0x10 5 16} {5 1 0x1f 1}

#: a run of commands with two names for one variable
proc run {} { set a 1; upvar 0 a b; set a [expr {$a * 2 + 1}]; set c [expr {$b * 2 + 1}]; incr b; list $a $b $c }
run
#=> ok 4 4 7

#: a mask leaves the variable that it is taken from alone
proc run {n} { set a [expr {$n * 3 + 1}]; set b [expr {$a & 3}]; set c [expr {[incr a] & 1}]; set d [expr {($n << 4) & 63 & -2}]; list $a $b $c $d }
run 5
#=> ok 17 0 1 16

#: a command within an expression changes an operand
proc run {} { set i 1; set list {10 20 30 40}; list [expr {$i + [lindex $list [incr i]] + $i * [incr i]}] $i [expr {[set list 1] + [lindex $list 0] + 1}] }
run
#=> ok 37 3 3

#: a string that is built onto itself
proc run {} {
    set text "a long enough beginning of a text"; set kept $text
    foreach item {1 x {} 2.5 é -} { set text "$text,$item$item"; lappend lengths [string length $text] }
    set twice ab; set twice "$twice$twice$twice"
    set number 1; set number "${number}2"
    set list [list a b]; set list "$list c"
    set changed one; set changed "$changed [set changed two] $changed"
    list $kept $text $lengths $twice [incr number] [llength $list] $changed
}
run
#=> ok {a long enough beginning of a text} {a long enough beginning of a text,11,xx,,2.52.5,éé,--} {36 39 40 47 50 53} ababab 13 3 {one two two}

#: the same under a trace, and where it fails
proc watch {name key op} { upvar 1 $name v; lappend ::log $op:$v }
proc run {} {
    set text "a long enough beginning of a text"
    catch { set text "$text $missing" }
    trace add variable text {read write} watch
    set text "$text!"
}
list [run] $log
#=> ok {a long enough beginning of a text!} {{read:a long enough beginning of a text} {write:a long enough beginning of a text!}}

#: overflow under a mask
proc mix {a b} {
    list [expr {($a * $b + $a) & 0xffffffff}] [expr {((($a << 40) | ($a >> 3)) ^ ~($b * $b)) & 0x7fffffffffffffff}] \
        [expr {($a * $b >> 32) & 0xffffffff}] [expr {($a * $b) & -2}] [expr {($a * $b / 3 + 1) & 255}] \
        [expr {(1 << ($a * $b - $a * $b + 3)) & 255}] [expr {($a << 70) & 255 | 1}] [expr {wide($a * $b + 1) + 0}] \
        [expr {($a * $b > 0) & 1}] [expr {(-($a * $b) - $b) & 65535}] [expr {(($a * $b) % 1000 + 1) & 1023}]
}
list [mix 3 5] [mix 4611686018427387905 -6364136223846793005] [mix 4294967296 4294967296]
#=> ok {18 9223368738319892454 0 14 6 8 1 16 1 65516 16} {3010101460 2278933965336236566 1739459538 -29349398042881528323143195993375604526 242 8 1 7470921831435370708 0 65114 476} {0 9223372036317904895 0 18446744073709551616 86 8 1 1 1 0 617}

#: a masked expression stores a whole value on its way
proc run {a} { set low [expr {([set whole [expr {$a * $a + 1}]] + 1) & 255}]; list $low $whole }
list [run 3] [run 4294967296]
#=> ok {11 10} {2 18446744073709551617}

#: a counter holds other things for a while
proc run {values} {
    set n 0
    foreach value $values {
        set n $value
        lappend seen $n [info exists n]
        if {[string is entier -strict $n]} { lappend seen [incr n -1] [expr {$n & 1}] [incr n] }
    }
    set seen
}
run {1 0x10 word 2 -9223372036854775807 -9223372036854775808 1.5 9223372036854775808 {} 7}
#=> ok 1 1 0 0 1 0x10 1 15 1 16 word 1 2 1 1 1 2 -9223372036854775807 1 -9223372036854775808 0 -9223372036854775807 -9223372036854775808 1 -9223372036854775809 1 -9223372036854775808 1.5 1 9223372036854775808 1 9223372036854775807 1 9223372036854775808 {} 1 7 1 6 0 7

#: a counter that is an array, or is not set
proc run {how} {
    if {$how == 1} { array set n {k 1} }
    for {set i 0} {$i < 2} {incr i} {
        lappend seen [catch { expr {$n % 2} } message] $message [catch { incr n } message] $message [catch { set n [expr {$i & 1}] } message] $message
    }
    list $seen [array exists n]
}
list [run 0] [run 1]
#=> ok {{1 {can't read "n": no such variable} 0 1 0 0 0 0 0 1 0 1} 0} {{1 {can't read "n": variable is array} 1 {can't set "n": variable is array} 1 {can't set "n": variable is array} 1 {can't read "n": variable is array} 1 {can't set "n": variable is array} 1 {can't set "n": variable is array}} 1}

#: an index that is not a number
proc at {list index} { set where $index; set item [lindex $list $where]; set where 0; list $item [lindex $list $where+1] }
lmap index {1 end end-2 0x2 5 -1 {} {0 0}} { at {a b c} $index }
#=> ok {b b} {c b} {a b} {c b} {{} b} {{} b} {{a b c} b} {a b}

#: a turn that meets something else has done nothing
proc run {list} {
    set copy {0 0 0 0 0}; set sums {}; set sum 0; set count 0
    for {set i 0} {$i < [llength $list]} {incr i} {
        incr count
        lset copy $i $count
        lappend sums $sum
        set sum [expr {$sum + [lindex $list $i]}]
    }
    list $copy $sums $sum $count $i
}
list [run {1 2 3 4 5}] [run {1 2.5 3 4 5}] [run {1 9223372036854775807 -9 4 5}] [run {1 0x10 3}] [catch { run {1 2 x 4} }]
#=> ok {{1 2 3 4 5} {0 1 3 6 10} 15 5 5} {{1 2 3 4 5} {0 1 3.5 6.5 10.5} 15.5 5 5} {{1 2 3 4 5} {0 1 9223372036854775808 9223372036854775799 9223372036854775803} 9223372036854775808 5 5} {{1 2 3 0 0} {0 1 17} 20 3 3} 1

#: a turn that fails leaves its variables as tclsh does
proc run {} {
    set list [list 0 0 0 0]; set n 0
    catch { for {set i 0} {$i < 4} {incr i} { incr n; lset list $i $n; set q [expr {6 / (2 - $i)}]; set late $i } }
    list $list $n $q $late $i
}
run
#=> ok {1 2 3 0} 3 6 1 2

#: a turn reads a list that it has changed
proc run {} {
    set list [list 1 1 1 1 1]; set grown [list 0]
    for {set i 1} {$i < 5} {incr i} { lset list $i [expr {[lindex $list $i-1] * 2}]; set back [lindex $list $i] }
    for {set i 1} {$i < 9} {incr i} { lappend grown $i; if {$i & 1} { lappend grown [llength $grown] } }
    for {set i 0} {$i < 3} {incr i} { lappend list $i; lset list [expr {$i + 5}] 7; lset list 0 $i; lset list 0 [expr {$i + 1}] }
    list $list $back $grown
}
run
#=> ok {3 2 4 8 16 7 7 7} 16 {0 1 2 2 3 5 4 5 8 6 7 11 8}

#: a turn does not change a list that is held elsewhere
proc run {} {
    set list [list 0 0 0 0]
    for {set i 0} {$i < 4} {incr i} { lset list $i 1; if {$i == 1} { set kept $list } }
    foreach item $list { lset list 0 [incr item]; lappend list $item }
    list $list $kept
}
run
#=> ok {2 1 1 1 2 2 2 2} {1 1 0 0}

#: jumps and conditions in quick turns
proc run {limit} {
    set sum 0; set i 0
    while {[incr i] < $limit && ($i < 3 || [set last [expr {$i * 2}]] < 30)} {
        if {$i % 3 == 0} continue elseif {$i == 7} { set word seven } elseif {$i == 11} break
        incr sum $i
        if {$sum > 1000} { return early }
    }
    list $sum $i [info exists last] [info exists word]
}
list [run 2] [run 6] [run 9] [run 99]
#=> ok {1 2 0 0} {12 6 1 0} {27 9 1 1} {37 11 1 1}

#: a variable that a turn would set is an array, or is spelt otherwise
proc run {how} {
    if {$how == 1} { set t(k) 1 } else { set t 0x10 }
    set kept 0x1f
    for {set i 0} {$i < 3} {incr i} { if {$i == 5} { incr kept }; if {$i == $how} { set t [expr {$i + $kept}] } }
    list $t $kept
}
list [run 0] [run 7] [catch { run 1 } message] $message
#=> ok {31 0x1f} {0x10 0x1f} 1 {can't set "t": variable is array}

#: turns over several lists
proc run {left right} {
    set sum 0
    foreach {a b} $left c $right { if {$a == 9} continue; set sum [expr {$sum * 2 + $a - $c}]; if {$sum > 99} break }
    list $sum $a $b $c
}
list [run {1 2 3 4} {5 6}] [run {1 2 9 0 3} {5 6 7}] [run {1 x 0x3 4} {5 6}] [run {200 1 2 3} {1 1}] [catch { run {1 2 3 4} {5} }]
#=> ok {-11 3 4 6} {-12 3 {} 7} {-11 0x3 4 6} {199 200 1 1} 1

#: elements in quick turns
proc run {odd} {
    for {set i 0} {$i < 4} {incr i} { set t($i) $i }
    set t(2) $odd; set sum 0
    for {set i 0} {$i < 4} {incr i} { set last $t($i); if {$t($i) == 1} { incr t(3) 10 }; set sum [expr {$sum + $t($i)}] }
    list $sum $last
}
list [run 2] [run 0x10] [run 0.5]
#=> ok {16 13} {30 13} {14.5 13}

#: arithmetic on doubles meets integers, text and NaN
proc mix {a b} {
    set x 1.5
    list [catch { expr {$x + $a * $b} } r] $r [catch { expr {$a / $b + $x} } r] $r [catch { expr {3 * $a / 2 * $x} } r] $r
}
proc plain {a b} { set x 1.5; list [expr {$x + $a * $b}] [expr {$a / $b + $x}] [expr {3 * $a / 2 * $x}] [expr {$a * $x < $b * $x}] [expr {7 / 2 * $x}] }
set inf [expr {1e308 * 10}]
list [plain 7 2] [plain [expr {7.0}] 2] [plain 7 [expr {2.0}]] [plain 0x10 1e1] [plain 9223372036854775807 9007199254740993] \
    [plain $inf [expr {1.0}]] [catch { plain $inf [expr {0.0}] } message] $message [catch { plain $inf $inf } message] $message [mix 1 0]
#=> ok {15.5 4.5 15.0 0 4.5} {15.5 5.0 15.75 0 4.5} {15.5 5.0 15.0 0 4.5} {161.5 3.1 36.0 0 4.5} {8.307674973655724e+34 1024.5 2.0752587082923246e+19 0 4.5} {Inf Inf Inf 0 4.5} 1 {domain error: argument not in valid range} 1 {domain error: argument not in valid range} {0 1.5 1 {divide by zero} 0 1.5}

#: a condition that is tested as a list
proc holds {condition} { uplevel 1 [list expr $condition] }
proc run {} { set n 2; list [holds {$n > 1}] [holds {[info level] + $n}] [catch { holds {$n / 0} }] $::errorInfo }
set first [run]
proc expr args { return replaced }
list $first [holds 1]
#=> ok {1 3 1 {divide by zero\n    while executing\n"expr {$n / 0}"\n    ("uplevel" body line 1)\n    invoked from within\n"uplevel 1 [list expr $condition] "\n    (procedure "holds" line 1)\n    invoked from within\n"holds {$n / 0} "}} replaced

#: integers at the edge of 128 bits
set values [list 1 -3 [expr {1 << 63}] [expr {-(1 << 64) - 1}] [expr {(1 << 126) - 1}] [expr {-(1 << 126)}] [expr {1 << 127}]]
set sum 0
foreach a $values {
    foreach b $values { foreach op {+ - * / % & | ^} { set sum [expr "(\$sum * 31 + (\$a $op \$b)) % 1000000007"] } }
    foreach b {0 1 63 64 126 127 128 200} { set sum [expr {($sum * 31 + ($a << $b) + ($a >> $b)) % 1000000007}] }
}
set sum
#=> ok 862694477

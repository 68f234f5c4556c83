# What would break arithmetic that is tried first on plain integers.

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

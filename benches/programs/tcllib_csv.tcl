# tcllib's csv writes 20,000 rows and reads them back.
package require csv

proc main {count} {
    set text ""
    for {set i 0} {$i < $count} {incr i} {
        set row [list $i "Part $i" "bolts, size [expr {$i % 12}]" [expr {$i * 13 % 1000}] \
            [expr {$i % 5 ? "plain" : "the \"best\" one"}] 2026-0[expr {$i % 9 + 1}]-15]
        append text [csv::join $row] \n
    }
    set total 0
    foreach line [split [string trimright $text] \n] {
        set fields [csv::split $line]
        incr total [expr {[lindex $fields 3] + [string length [lindex $fields 4]]}]
    }
    list [string length $text] $total $fields
}
puts [main 20000]

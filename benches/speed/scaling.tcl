# Each proc does one kind of update `count` times: to a local, or through a link, with the given
# letter as its data.
proc addText {name letter} { upvar 1 $name text; append text $letter }
proc addItem {name letter} { upvar 1 $name items; lappend items $letter }
proc setItem {name at letter} { upvar 1 $name items; lset items $at $letter }
proc setEntry {name key letter} { upvar 1 $name entries; dict set entries $key $letter }
proc setElement {name key letter} { upvar 1 $name table; set table($key) $letter }
proc letterAt {name at} { upvar 1 $name text; string index $text $at }

proc {time append} {count linked letter} {
    for {set i 0} {$i < $count} {incr i} {
        if {$linked} { addText text $letter } else { append text $letter }
    }
}
proc {time lappend} {count linked letter} {
    for {set i 0} {$i < $count} {incr i} {
        if {$linked} { addItem items $letter } else { lappend items $letter }
    }
}
proc {time lset} {count linked letter} {
    set items [lrepeat $count 0]
    for {set i 0} {$i < $count} {incr i} {
        if {$linked} { setItem items $i $letter } else { lset items $i $letter }
    }
}
proc {time dict set} {count linked letter} {
    for {set i 0} {$i < $count} {incr i} {
        if {$linked} { setEntry entries $letter$i $letter } else { dict set entries $letter$i $letter }
    }
}
proc {time array write} {count linked letter} {
    for {set i 0} {$i < $count} {incr i} {
        if {$linked} { setElement table $letter$i $letter } else { set table($letter$i) $letter }
    }
}
proc {time string index} {count linked letter} {
    set text [string repeat $letter $count]
    for {set i 0} {$i < $count} {incr i} {
        if {$linked} { letterAt text $i } else { string index $text $i }
    }
}

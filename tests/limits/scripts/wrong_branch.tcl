# Two lists whose texts are over the size limit must not be taken for equal.
proc compare {} {
    set a [lrepeat 100 [string repeat x 2000]]; set b [lrepeat 100 [string repeat y 2000]]
    if {[string equal $a $b]} { set ::seen "wrong branch" }
}
set seen untouched
catch compare
set seen

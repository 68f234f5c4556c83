# tcllib's json reads a document of a megabyte.
package require json

proc document {count} {
    set users {}
    for {set i 0} {$i < $count} {incr i} {
        lappend users [format {{"id": %d, "name": "user \"%d\"", "active": %s, "score": %.2f,
            "tags": ["t%d", "t%d"], "address": {"street": "%d Long Road", "zip": null}}} \
            $i $i [expr {$i % 3 ? "true" : "false"}] [expr {$i / 7.0}] \
            [expr {$i % 10}] [expr {$i % 13}] $i]
    }
    return "\[[join $users ,\n]\]"
}
proc main {count} {
    set active 0
    set letters 0
    foreach user [json::json2dict [document $count]] {
        if {[dict get $user active]} { incr active }
        incr letters [string length [dict get $user address street]]
    }
    list $active $letters [dict get $user name]
}
puts [main 6000]

# A stack machine behind two namespace ensembles.
namespace eval stack {
    namespace export push pop depth
    namespace ensemble create
    variable items {}

    proc push {item} {
        variable items
        lappend items $item
        return
    }
    proc pop {} {
        variable items
        set top [lindex $items end]
        set items [lreplace $items end end]
        return $top
    }
    proc depth {} {
        variable items
        llength $items
    }
}
namespace eval machine {
    namespace export *
    namespace ensemble create

    proc add {} { stack push [expr {[stack pop] + [stack pop]}] }
    proc scale {factor} { stack push [expr {[stack pop] * $factor % 65521}] }
    proc copy {} {
        set top [stack pop]
        stack push $top
        stack push $top
    }
}
proc main {rounds} {
    stack push 1
    for {set i 0} {$i < $rounds} {incr i} {
        stack push $i
        foreach step {add copy {scale 31} add {scale 7}} {
            machine {*}$step
        }
    }
    list [stack depth] [stack pop]
}
puts [main 50000]

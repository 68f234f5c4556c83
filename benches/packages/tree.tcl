# Grows a tree of 8,000 folders, and adds up their sizes from the leaves.
package require struct::tree
struct::tree disk
disk set root size 0
set nodes root
for {set i 1} {$i < 8000} {incr i} {
    set node [disk insert [lindex $nodes [expr {$i * 7919 % 10007 % $i}]] end]
    disk set $node size [expr {$i % 97}]
    lappend nodes $node
}
foreach round {1 2 3} {
    disk walk root -order post node {
        set total [disk get $node size]
        foreach child [disk children $node] { incr total [disk get $child total] }
        disk set $node total $total
    }
}
puts "[disk get root total] [disk height root]"

package require struct::tree

struct::tree t
t insert root end src docs
t insert src end main.rs lib.rs
t insert docs 0 guide.md
foreach {node size} {main.rs 120 lib.rs 900 guide.md 40} { t set $node size $size }
t lappend src tags code
foreach order {pre post both} {
    set seen {}
    t walk root -order $order {action node} { lappend seen $action:$node }
    puts $seen
}
t walk root -type bfs node {
    if {$node eq "lib.rs"} continue
    puts "[string repeat {  } [t depth $node]]$node"
}
t walk root node { if {$node eq "src"} { struct::tree::prune }; puts -nonewline "$node " }
puts ""
puts "[t size] [t ancestors lib.rs] [lsort [t leaves]] [t next main.rs] [t attr size -glob *.rs]"
t move docs end lib.rs
t splice root 0 end top
t rename guide.md manual.md
puts [t serialize]
struct::tree copy = t
t delete docs
puts "[lsort [t nodes]] / [copy descendants docs]"
puts "[catch {t move main.rs 0 src} message] $message"
t destroy
puts [info commands t]

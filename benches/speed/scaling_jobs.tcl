# Work that is easily made quadratic. Each job is a name, a size and a body that does `n` of it.
shadowing 2000 {
    for {set i 0} {$i < $n} {incr i} { namespace eval s$i { proc append {} {} } }
}
children 400 {
    for {set i 0} {$i < $n} {incr i} { namespace eval m::n$i {} }
    for {set i 0} {$i < $n} {incr i} { namespace children ::m n$i }
}
bytes 4000 {
    for {set i 0} {$i < $n} {incr i} { append b [binary format c 200]; binary scan $b @${i}c x }
}
eofchar 2000 {
    set f [file tempfile path]; puts $f [string repeat x [expr {$n * 1000}]]; seek $f 0
    fconfigure $f -eofchar {\x1a {}}; gets $f; close $f; file delete $path
}
switch 2000 {
    for {set i 0} {$i < $n} {incr i} { append arms "k$i {return $i}\n" }
    proc p x "switch \$x {$arms}"
    for {set i 0} {$i < $n} {incr i} { p k$i }
}
zero_keys 10000 {
    for {set i 0} {$i < $n} {incr i} { dict set d [binary format WW 0 $i] 1 }
}
tclsh_collisions 3000 {
    for {set i 0} {$i < $n} {incr i} { set a([string map {0 aj 1 ba} [format %020b $i]]) 1 }
    array names a
}
channels 2000 {
    proc h {m args} { if {$m eq "initialize"} { return {initialize finalize watch write} } }
    for {set i 0} {$i < $n} {incr i} {
        lappend all [set c [chan create write h]]; fileevent $c writable list
    }
    update
    foreach c $all { close $c }
}
backlog 2000 {
    lassign [chan pipe] r w; fconfigure $r -blocking 0; fconfigure $w -blocking 0
    puts $w [string repeat x [expr {$n * 1000}]]
    fileevent $r readable [list apply {r { if {[gets $r line] >= 0} { set ::done 1 } }} $r]
    vwait ::done; close $r; close $w
}
imports 500 {
    namespace eval from { namespace export * }
    for {set i 0} {$i < $n} {incr i} { proc from::p$i {} {} }
    for {set i 0} {$i < $n} {incr i} { namespace eval into [list namespace import ::from::p$i] }
    for {set i 0} {$i < $n} {incr i} { namespace eval into [list namespace forget p$i] }
}
traces 2000 {
    for {set i 0} {$i < $n} {incr i} { trace add variable v write [list list $i] }
    set v 1
}
compared_bytes 3000 {
    set b [binary format c2 {1 200}]
    for {set i 0} {$i < $n} {incr i} { append b [binary format c 200]; string first \n $b $i; string equal $b x }
}

# Runs each program of a file in an interpreter of its own, and prints a transcript of each as
# tests/generated/transcript.rs does. A form feed ends each program and each transcript.

proc readFile {path} {
    set file [open $path]
    try { read $file } finally { close $file }
}

set variables [readFile [file dirname [info script]]/variables.tcl]
foreach program [lrange [split [readFile [lindex $argv 0]] \f] 0 end-1] {
    interp create child
    # The library's `unknown` would search the disk for every missing command.
    child eval {rename unknown {}}
    # Without `eval`, a tail call from the top level would run as if no script were in progress.
    set code [catch {child eval [list eval $program]} result]
    switch $code {
        0 { puts "ok $result" }
        1 { puts "error $result" }
        3 { puts {error invoked "break" outside of a loop} }
        4 { puts {error invoked "continue" outside of a loop} }
        default { puts "error command returned bad code: $code" }
    }
    child eval $variables
    puts -nonewline \f
    flush stdout
    # Deleting an interpreter fires its unset traces.
    child eval {proc puts args {}}
    interp delete child
}

# Records what tclsh gives for each case, as the `#=>` line after it.
#
#     tclsh tests/record.tcl ?--check? ?FILE ...?
#
# With no file it takes all of tests/cases. With --check it changes nothing, and fails if a
# recording is missing or is not what tclsh gives.

package require Tcl 8.6
encoding system utf-8

proc readFile {path} {
    set file [open $path]
    try { read $file } finally { close $file }
}

proc writeFile {path text} {
    set file [open $path w]
    try { puts -nonewline $file $text } finally { close $file }
}

# An outcome as one line. tests/behaviour/main.rs writes ours in the same way.
proc describe {status text} {
    set escapes {\n \\n}
    for {set code 0} {$code < 32} {incr code} {
        if {$code != 9} { lappend escapes [format %c $code] [format {\x%02x} $code] }
    }
    if {$text eq ""} { return $status }
    return "$status [string map $escapes $text]"
}

# Replaces the script in a file by its outcome in a new interpreter.
proc runInPlace {path} {
    set code [catch {[interp create] eval [readFile $path]} result]
    writeFile $path [switch $code {
        0 - 2 { describe ok $result }
        1 { describe error $result }
        3 { describe error {invoked "break" outside of a loop} }
        4 { describe error {invoked "continue" outside of a loop} }
        default { describe error "command returned bad code: $code" }
    }]
}

# Each case has a process too: the folder, the environment and tcl_precision outlive an interpreter.
proc outcome {script} {
    close [file tempfile path]
    try {
        writeFile $path $script
        exec [info nameofexecutable] [info script] --run $path << {} 2>@1
        set outcome [readFile $path]
        if {$outcome eq $script} { error "the case ended tclsh" }
        return $outcome
    } finally {
        file delete $path
    }
}

# One case, from its `#:` line up to the next, with a fresh recording.
proc recordCase {lines} {
    set at [lsearch -glob $lines "#=>*"]
    if {$at < 0} {
        for {set at [llength $lines]} {[string trim [lindex $lines $at-1]] eq ""} {incr at -1} {}
        set lines [linsert $lines $at "#=>"]
    }
    lset lines $at "#=> [outcome [join [lrange $lines 1 $at-1] \n]]"
}

# Records a file's cases, and gives how many changed.
proc recordFile {path mode} {
    set lines [split [readFile $path] \n]
    set starts [lsearch -all -glob $lines "#: *"]
    set recorded [lrange $lines 0 [lindex [list {*}$starts [llength $lines]] 0]-1]
    set changed 0
    foreach start $starts end [lrange [list {*}$starts [llength $lines]] 1 end] {
        set old [lrange $lines $start $end-1]
        set place "$path:[expr {$start + 1}]: [string range [lindex $old 0] 3 end]"
        if {[catch {recordCase $old} new]} { error "$place: $new" }
        if {$new ne $old} {
            incr changed
            puts $place
            foreach line [lsearch -all -inline -glob $old "#=>*"] { puts "  - $line" }
            puts "  + [lsearch -inline -glob $new "#=>*"]"
        }
        lappend recorded {*}$new
    }
    if {$changed && $mode eq "write"} { writeFile $path [join $recorded \n] }
    return $changed
}

proc main {arguments} {
    fconfigure stdout -encoding utf-8
    set mode write
    switch -- [lindex $arguments 0] {
        --run { return [runInPlace [lindex $arguments 1]] }
        --check { set mode check; set arguments [lrange $arguments 1 end] }
    }
    if {![llength $arguments]} {
        set arguments [lsort [glob -directory [file dirname [info script]]/cases *.tcl]]
    }
    set changed 0
    foreach path $arguments { incr changed [recordFile $path $mode] }
    if {$changed && $mode eq "check"} {
        puts stderr "$changed recordings are not what tclsh gives"
        exit 1
    }
}

main $argv

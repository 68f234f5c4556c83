# Prints the three most common words of each file, apart from the dull ones.
package require tally

set here [file dirname [info script]]
source [file join $here text.tcl]

proc main files {
    if {$files eq ""} {
        puts stderr "usage: program file ?file ...?"
        exit 2
    }
    set dull [words [file join $::here data dull.txt]]
    foreach file $files {
        array unset counts
        foreach word [words $file] {
            if {$word ni $dull} { tally::add counts $word }
        }
        puts "$file: [tally::top counts 3]"
    }
}

if {[info script] eq $::argv0} { main $argv }

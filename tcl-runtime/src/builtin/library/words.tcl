# Each of these procs finds a place where a word and something else meet.
if {![info exists ::tcl_wordchars]} { set ::tcl_wordchars {\w} }
if {![info exists ::tcl_nonwordchars]} { set ::tcl_nonwordchars {\W} }

# The index of the last character that a pattern matches, or -1. In the pattern, W stands for a
# character of a word and N for any other.
proc ::tcl::WordEdge {pattern text {start 0}} {
    set pattern [string map [list W (?:$::tcl_wordchars) N (?:$::tcl_nonwordchars)] $pattern]
    expr {[regexp -indices -start $start -- $pattern $text match] ? [lindex $match 1] : -1}
}

proc ::tcl_endOfWord {str start} { tcl::WordEdge WN $str $start }
proc ::tcl_startOfNextWord {str start} { tcl::WordEdge NW $str $start }
proc ::tcl_wordBreakAfter {str start} { tcl::WordEdge WN|NW $str $start }
proc ::tcl_wordBreakBefore {str start} { tcl::WordEdge ^.*(?:WN|NW) [string range $str 0 $start] }
proc ::tcl_startOfPreviousWord {str start} {
    tcl::WordEdge ^(?:.*N)?W [string range $str 0 $start-1]
}

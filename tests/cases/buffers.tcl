# Channels whose buffers are searched, or sent, a part at a time.

#: a new end-of-file character applies to what is buffered
set f [file tempfile]; puts -nonewline $f "a\nb.c,d\n"; seek $f 0
fconfigure $f -eofchar {, {}}
list [gets $f] [fconfigure $f -eofchar {. {}}] [read $f]
#=> ok a {} b

#: a line that comes in parts, with a change of translation between them
proc parts {method channel args} {
    switch $method {
        initialize { return {initialize finalize watch read} }
        read { set ::parts [lassign $::parts part]; if {$part eq "-"} { error EAGAIN }; return $part }
    }
}
set parts [list a\rb - c - d\r\n]
set f [chan create read parts]; fconfigure $f -blocking 0 -translation lf
list [gets $f] [gets $f] [fconfigure $f -translation auto] [gets $f]
#=> ok {} {} {} a

#: a handler is given a buffer's worth at a time
proc sizes {method channel args} {
    switch $method {
        initialize { return {initialize finalize watch write} }
        write { lindex [lappend ::sizes [string length [lindex $args 0]]] end }
    }
}
set f [chan create write sizes]; fconfigure $f -buffersize 100
puts -nonewline $f [string repeat x 250]; close $f; set sizes
#=> ok 100 100 50

#: a non-blocking read stops after a short one, and finds the end the next time
set f [file tempfile]; puts -nonewline $f abc; seek $f 0; fconfigure $f -blocking 0
list [read $f] [eof $f] [fblocked $f] [read $f] [eof $f] [seek $f 0] [gets $f] [fblocked $f] [gets $f] [eof $f]
#=> ok abc 0 1 {} 1 {} {} 1 abc 1

#: but it does find an end-of-file character
set f [file tempfile]; puts -nonewline $f ab.c; seek $f 0; fconfigure $f -blocking 0 -eofchar {. {}}
list [read $f] [eof $f] [fblocked $f]
#=> ok ab 1 0

# These count on a line ending in one byte.
# Only on Unix.

#: an end-of-file character is found however the input arrives
set f [file tempfile]; puts -nonewline $f "one\ntwo[string repeat x 50]\x1athree\n"; seek $f 0
fconfigure $f -eofchar {\x1a {}} -buffersize 7
list [gets $f] [string length [gets $f]] [eof $f] [fconfigure $f -eofchar {}] [seek $f 57] [string length [read $f]]
#=> ok one 53 1 {} {} 7

# Channels whose buffers are searched, or sent, a part at a time.

#: an end-of-file character is found however the input arrives
set f [file tempfile]; puts -nonewline $f "one\ntwo[string repeat x 50]\x1athree\n"; seek $f 0
fconfigure $f -eofchar {\x1a {}} -buffersize 7
list [gets $f] [string length [gets $f]] [eof $f] [fconfigure $f -eofchar {}] [seek $f 57] [string length [read $f]]
#=> ok one 53 1 {} {} 7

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

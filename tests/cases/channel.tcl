# Channels on files and pipes, their options, and those written in Tcl.

#: output is translated and encoded
lmap {mode encoding} {crlf utf-8 cr iso8859-1 lf ascii crlf unicode binary binary} {
    set f [file tempfile]; fconfigure $f -translation $mode -encoding $encoding; puts $f é€
    seek $f 0; fconfigure $f -translation binary; binary encode hex [read $f]
}
#=> ok c3a9e282ac0d0a e93f0d 3f3f0a e900ac200d000a00 e9ac0a

#: a new encoding applies from the next character
set f [file tempfile]; puts $f é\néé; seek $f 0
list [gets $f] [fconfigure $f -encoding iso8859-1] [read $f 2] [fconfigure $f -encoding utf-8] [gets $f]
#=> ok é {} Ã© {} é

#: bytes that are not UTF-8 stand for themselves
set f [file tempfile]; fconfigure $f -translation binary; puts -nonewline $f a\xe9b\xc0\x80\xe2\x82
seek $f 0; fconfigure $f -encoding utf-8; scan [read $f] %c%c%c%c%c%c
#=> ok 97 233 98 0 226 130

#: a write after a read lands where the script is
set f [file tempfile]; puts -nonewline $f abcdef; seek $f 0; read $f 2; puts -nonewline $f XY
list [tell $f] [read $f 1] [seek $f -2 current] [read $f] [chan truncate $f 3] [seek $f 0] [read $f]
#=> ok 4 e {} Yef {} {} abX

#: access modes create, cut and append
close [file tempfile name]; file delete $name
set seen [lmap mode {w a r+ a+ {WRONLY APPEND} {RDWR TRUNC} {WRONLY APPEND TRUNC} wb} {
    set f [open $name $mode]; puts -nonewline $f [incr n]; close $f
    set f [open $name]; lindex [list [read $f] [close $f]] 0
}]
catch {open $name {WRONLY CREAT EXCL}} -> options; file delete $name
list $seen [dict get $options -errorcode]
#=> ok {1 12 32 324 3245 6 7 8} {POSIX EEXIST {file already exists}}

#: bad options and values
set f [file tempfile]
lmap words {-b {-buffering x} {-translation {a b c}} {-translation x} {-eofchar é} {-encoding x}} {
    catch {fconfigure $f {*}$words} message; set message
}
#=> ok {bad option "-b": should be one of -blocking, -buffering, -buffersize, -encoding, -eofchar, or -translation} {bad value for -buffering: must be one of full, line, or none} {bad value for -translation: must be a one or two element list} {bad value for -translation: must be one of auto, binary, cr, lf, crlf, or platform} {bad value for -eofchar: must be non-NUL ASCII character} {unknown encoding "x"}

#: misuse of channels
lmap script {
    {puts nowhere x} {puts stdin x} {gets stdout} {read stdin -1} {seek stdin 0 x} {puts a b c}
    {close stdout read} {open x rw} {open x {RDONLY FOO}} {open x CREAT} {open /no/such/file}
    {fileevent stdin writable} {chan read -nonewline}
} { catch $script message options; list $message [dict get $options -errorcode] }
#=> ok {{can not find channel named "nowhere"} {TCL LOOKUP CHANNEL nowhere}} {{channel "stdin" wasn't opened for writing} NONE} {{channel "stdout" wasn't opened for reading} NONE} {{expected non-negative integer but got "-1"} {TCL VALUE NUMBER}} {{bad origin "x": must be start, current, or end} {TCL LOOKUP INDEX origin x}} {{wrong # args: should be "puts ?-nonewline? ?channelId? string"} {TCL WRONGARGS}} {{Half-close of read-side not possible, side not opened or already closed} NONE} {{illegal access mode "rw"} NONE} {{invalid access mode "FOO": must be RDONLY, WRONLY, RDWR, APPEND, BINARY, CREAT, EXCL, NOCTTY, NONBLOCK, or TRUNC} NONE} {{access mode must include either RDONLY, WRONLY, or RDWR} NONE} {{couldn't open "/no/such/file": no such file or directory} {POSIX ENOENT {no such file or directory}}} {{channel is not writable} NONE} {{wrong # args: should be "chan read channelId ?numChars?" or "chan read ?-nonewline? channelId"} {TCL WRONGARGS}}

#: a closed channel has no name
set f [file tempfile]; set before [expr {$f in [chan names]}]; close $f
list $before [expr {$f in [file channels]}] [catch {eof $f}]
#=> ok 1 0 1

#: fcopy counts, stops and converts
set a [file tempfile]; set b [file tempfile]; puts $a héllo\nworld; seek $a 0
set first [fcopy $a $b -size 3]; fconfigure $b -encoding iso8859-1 -translation crlf; fcopy $a $b
seek $b 0; fconfigure $b -translation binary; list $first [binary encode hex [read $b]]
#=> ok 3 68c3a96c6c6f0d0a776f726c640d0a

#: a handler that breaks its protocol is refused
proc h {methods method args} { if {$method eq "initialize"} { return $methods }; error boom }
list [catch {chan create r {h {}}} m] $m [catch {chan create w {h {initialize finalize watch}}} m] $m \
    [catch {gets [chan create r {h {initialize finalize watch read}}]} m] $m
#=> ok 1 {chan handler "h {}" does not support all required methods} 1 {chan handler "h {initialize finalize watch}" lacks a "write" method} 1 boom

#: a handler may close its own channel
proc h {method channel args} {
    switch $method { initialize { list initialize finalize watch read } read { close $channel; list a } }
}
set c [chan create read h]; catch {read $c 1}; chan names $c
#=> ok

#: a transformation reworks both directions until it is popped
proc shout {method handle {data {}}} {
    switch $method {
        initialize { list initialize finalize read write flush }
        write { string toupper $data } read { string map {B b} $data } flush { list ! }
    }
}
set f [file tempfile]; chan push $f shout; puts -nonewline $f abc; chan pop $f; puts -nonewline $f d
seek $f 0; set plain [read $f]; seek $f 0; chan push $f shout; list $plain [read $f]
#=> ok ABC!d AbC!d

#: encodings convert both ways
lmap {name text} {cp1252 €é iso8859-15 €¤ koi8-r да cp437 ░é shiftjis 日本ｶ euc-jp 日本 big5 中 ascii é} {
    set bytes [encoding convertto $name $text]
    list [binary encode hex $bytes] [encoding convertfrom $name $bytes]
}
#=> ok {80e9 €é} {a43f €?} {c4c1 да} {b082 ░é} {93fa967bb6 日本ｶ} {c6fccbdc 日本} {a4a4 中} {3f ?}

#: characters of a legacy encoding are counted whole
set f [file tempfile]; fconfigure $f -encoding shiftjis -buffersize 1; puts $f 日a本; seek $f 0
list [read $f 2] [tell $f] [gets $f]
#=> ok 日a 3 本

#: a+ starts at the end but writes where it is sent, and a always appends
set f [file tempfile name]; puts -nonewline $f abc; close $f
foreach mode {a+ a} { set f [open $name $mode]; lappend seen [tell $f]; seek $f 0; puts -nonewline $f X; close $f }
set f [open $name]; file delete $name; lappend seen [read $f]
#=> ok 3 3 XbcX

# These count on a line ending in one byte.
# Only on Unix.

#: lines are written, read back and counted
set f [file tempfile]; puts $f one; puts -nonewline $f "two\nthree"; seek $f 0
list [gets $f] [gets $f line] $line [eof $f] [tell $f] [gets $f] [eof $f] [gets $f line] $line
#=> ok one 3 two 0 8 three 1 -1 {}

#: the end is only seen by a read that meets it
set f [file tempfile]; puts $f ab; seek $f 0
list [gets $f] [eof $f] [read $f 0] [read $f 1] [eof $f] [seek $f -3 end] [read $f 3] [eof $f]
#=> ok ab 0 {} {} 1 {} {ab\n} 0

#: each translation finds its own line ends
lmap mode {auto lf cr crlf} {
    set f [file tempfile]; puts -nonewline $f "a\r\nb\rc\nd\r"; seek $f 0
    fconfigure $f -translation $mode
    set lines {}; while {[gets $f line] >= 0} { lappend lines [binary encode hex $line] }
    seek $f 0; list $lines [binary encode hex [read $f]]
}
#=> ok {{61 62 63 64} 610a620a630a640a} {{610d 620d63 640d} 610d0a620d630a640d} {{61 0a62 630a64} 610a0a620a630a640a} {{61 620d630a640d} 610a620d630a640d}

#: a line end or a character may be split between buffers
set f [file tempfile]; puts -nonewline $f "é€\r\nx\r\n\r\ny"
lmap mode {auto crlf} {
    seek $f 0; fconfigure $f -buffersize 1 -translation $mode
    list [gets $f] [read $f 2] [gets $f] [read $f]
}
#=> ok {é€ {x\n} {} y} {é€ {x\n} {} y}

#: lines of two-byte characters are not split inside one
set f [file tempfile]; fconfigure $f -encoding unicode; puts $f \u0a0a\u010a\nb; seek $f 0
list [scan [gets $f] %c%c] [read $f 1] [tell $f]
#=> ok {2570 266} b 8

#: reading stops at the end-of-file character, and closing writes it
set f [file tempfile name]; fconfigure $f -eofchar {{} !}; puts -nonewline $f a\nb?c; close $f
set f [open $name]; file delete $name; fconfigure $f -eofchar ?
list [gets $f] [read $f] [eof $f] [read $f] [tell $f] [fconfigure $f -eofchar {}] [read $f]
#=> ok a b 1 {} 3 {} ?c!

#: buffering decides when output leaves
set f [file tempfile name]
set sizes [lmap mode {full line none} {
    flush $f; fconfigure $f -buffering $mode; puts -nonewline $f ab
    list [chan pending output $f] [file size $name] [puts $f {}] [file size $name]
}]
close $f; file delete $name; set sizes
#=> ok {2 0 {} 0} {2 3 {} 6} {0 8 {} 9}

#: options are listed for each open direction
lassign [chan pipe] r w; set f [file tempfile]
list [fconfigure $r] [fconfigure $w -translation] [fconfigure $r -eofchar] [fconfigure $f -tr] \
    [fconfigure $f -translation binary] [fconfigure $f]
#=> ok {-blocking 1 -buffering full -buffersize 4096 -encoding utf-8 -eofchar {} -translation auto} lf {{}} {auto lf} {} {-blocking 1 -buffering full -buffersize 4096 -encoding binary -eofchar {{} {}} -translation {lf lf}}

#: a channel that may not wait keeps half a line
lassign [chan pipe] r w; fconfigure $r -blocking 0; fconfigure $w -buffering none
puts -nonewline $w ab
list [gets $r line] [fblocked $r] [chan pending input $r] [puts $w c] [gets $r] [fblocked $r] \
    [read $r] [close $w] [read $r] [eof $r]
#=> ok -1 1 2 {} abc 0 {} {} {} 1

#: a channel can be written in Tcl
proc memory {method channel args} {
    lappend ::calls $method
    switch $method {
        initialize { return {initialize finalize watch read write} }
        write { append ::data [lindex $args 0]; string length [lindex $args 0] }
        read { set chunk $::data; set ::data {}; return $chunk }
    }
}
set c [chan create {read write} memory]; puts $c é; flush $c
list [string length $data] [gets $c] [gets $c] [eof $c] [close $c] $calls
#=> ok 3 é {} 1 {} {initialize write read read finalize}

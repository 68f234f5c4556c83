# Compression of values, streams and channels.

#: zlib
list [zlib gunzip [zlib gzip abc]] [zlib crc32 abc]
#=> ok abc 891568578

#: checksums go on from a start
list [zlib adler32 {}] [zlib adler32 b [zlib adler32 a]] [zlib crc32 b [zlib crc32 a]] [zlib crc32 a -1] [zlib crc32 \u0161]
#=> ok 1 19267780 2659403885 3310005809 3904355907

#: short data gives the bytes of the C library
set text "the cat and the hat, the bat and the rat; that was that"
lmap bytes [list [zlib deflate $text] [zlib compress $text 9] [zlib gzip $text] [zlib compress {}]] { binary encode hex $bytes }
#=> ok 2bc94855484e2c5148cc4b512801b233124b74c08c2424c1a2c4126b200328529e580c660000 78da2bc94855484e2c5148cc4b512801b233124b74c08c2424c1a2c4126b200328529e580c6600000c5012f2 1f8b08000000000000032bc94855484e2c5148cc4b512801b233124b74c08c2424c1a2c4126b200328529e580c660000665a5d4437000000 789c030000000001

#: the level shows in the header
lmap level {1 2 5 6 7 9} {
    binary encode hex [string range [zlib compress abc $level] 0 1][string index [zlib gzip abc -level $level] 8]
}
#=> ok 780104 785e00 785e00 789c00 78da00 78da02

#: long data comes back
for {set i 0} {$i < 20000} {incr i} { append text "$i " }
list [expr {[zlib inflate [zlib deflate $text]] eq $text}] [zlib crc32 [zlib gunzip [zlib gzip $text -level 1]]]
#=> ok 1 1670863727

#: a gzip header is written and read
set bytes [zlib gzip abc -header {comment caf\u00e9 filename f os 5 time 7 type text crc 1}]
list [binary encode hex $bytes] [zlib gunzip $bytes -headerVar header] $header [zlib gunzip [zlib gzip {}] -headerVar header] $header
#=> ok 1f8b081b0700000000056600636166e90075454b4c4a0600c241243503000000 abc {comment café crc 1 filename f os 5 time 7 type text size 3} {} {crc 0 os 3 type binary size 0}

#: what follows the end is ignored
list [zlib gunzip [zlib gzip abc][zlib gzip def]] [zlib decompress [zlib compress abc]junk]
#=> ok abc abc

#: bad data and bad arguments
lmap script {
    {zlib decompress junkjunk} {zlib gunzip [zlib compress abc]}
    {zlib gunzip [string range [zlib gzip abcdef] 0 end-2]} {zlib gunzip [string replace [zlib gzip abc] end end x]}
    {zlib compress a 10} {zlib inflate a 1} {zlib gzip a -x 1} {zlib stream gunzip -x 1} {zlib stream x}
    {zlib push gzip stdin} {zlib push gunzip stdout} {zlib push gzip stdout -level} {zlib push gzip stdout -dictionary a}
} { catch $script message; list $message $errorCode }
#=> ok {{data error} {TCL ZLIB DATA}} {{data error} {TCL ZLIB DATA}} {{stream error} {TCL ZLIB STREAM}} {{data error} {TCL ZLIB DATA}} {{level must be 0 to 9} {TCL VALUE COMPRESSIONLEVEL}} {{buffer size must be 16 to 65536} {TCL VALUE BUFFERSIZE}} {{bad option "-x": must be -header or -level} {TCL LOOKUP INDEX option -x}} {{bad option "-x": no valid options} {TCL LOOKUP INDEX option -x}} {{bad mode "x": must be compress, decompress, deflate, gunzip, gzip, or inflate} {TCL LOOKUP INDEX mode x}} {{compression may only be applied to writable channels} {TCL ZIP UNWRITABLE}} {{decompression may only be applied to readable channels} {TCL ZIP UNREADABLE}} {{value missing for -level option} {TCL ZIP NOVAL}} {{a compression dictionary may not be set in the gzip format} {TCL ZIP BADOPT}}

#: a stream compresses in parts
set s [zlib stream compress]
set first [$s add abc]; $s put -flush def; append first [$s get]
list $s [[zlib stream decompress] add $first] [$s finalize] [binary encode hex [$s get 1]] [$s checksum] [$s reset] [$s checksum] [$s close] [info commands $s]
#=> ok ::tcl::zlib::streamcmd_1 abcdef {} 03 136184406 {} 1 {} {}

#: a stream expands only what is asked for
set s [zlib stream decompress]; set bytes [zlib compress abcdefgh]
list [$s add [string range $bytes 0 6]] [$s put [string range $bytes 7 end]] [$s get 2] [$s eof] [$s get] [$s eof] [catch {$s put x} message] $message
#=> ok abcd {} ef 0 gh 1 1 {already past compressed stream end}

#: a stream refuses bad words
set s [zlib stream gzip]
lmap words {{} x {put -dictionary x} {add -buffer 0 x} {put -flush -finalize x} header {eof x} {get 1 2} {put -dictionary a b}} {
    catch {$s {*}$words} message; set message
}
#=> ok {wrong # args: should be "::tcl::zlib::streamcmd_1 option data ?...?"} {bad option "x": must be add, checksum, close, eof, finalize, flush, fullflush, get, header, put, or reset} {"-dictionary" option must be followed by compression dictionary bytes} {buffer size must be 1 to 65536} {"-flush", "-fullflush" and "-finalize" options are mutually exclusive} {only gunzip streams can produce header information} {wrong # args: should be "::tcl::zlib::streamcmd_1 eof"} {wrong # args: should be "::tcl::zlib::streamcmd_1 get ?count?"} {stream error}

#: a dictionary is needed, and must be the right one
set bytes [[zlib stream compress -dictionary abcdef] add -finalize abcdefabc]
list [catch {zlib decompress $bytes}] $errorCode [catch {[zlib stream decompress -dictionary x] add $bytes} message] $message \
    [[zlib stream decompress -dictionary abcdef] add $bytes] \
    [[zlib stream inflate] add -dictionary abcdef [[zlib stream deflate] add -dictionary abcdef -finalize abcdefabc]]
#=> ok 1 {TCL ZLIB NEED_DICT 136184406} 1 {data error} abcdefabc abcdefabc

#: a channel is written and read through gzip
set f [file tempfile]; fconfigure $f -translation binary
zlib push gzip $f -header {filename x}; puts $f one; puts $f two; chan pop $f; puts $f rest; seek $f 0
zlib push gunzip $f
list [gets $f] [fconfigure $f -header] [read $f] [eof $f] [fconfigure $f -checksum] [chan pop $f] [read $f]
#=> ok one {crc 0 filename x os 0 type binary} {two\n} 1 314182630 {} {rest\n}

#: filters stack with transformations that are written in Tcl
proc upper {method channel args} {
    if {$method eq "initialize"} { return {initialize finalize read write} }
    string toupper [lindex $args 0]
}
set f [file tempfile]; fconfigure $f -translation binary
zlib push compress $f; zlib push deflate $f; chan push $f upper
puts -nonewline $f abc; chan pop $f; chan pop $f; chan pop $f; seek $f 0
zlib inflate [zlib decompress [read $f]]
#=> ok ABC

#: a filter has options, and no position
set f [file tempfile]; zlib push compress $f
list [lrange [fconfigure $f] 12 end] [catch {fconfigure $f -x} a] $a [catch {fconfigure $f -flush x} b] $b [tell $f] [catch {seek $f 0}]
#=> ok {-checksum 1 -dictionary {}} 1 {bad option "-x": should be one of -blocking, -buffering, -buffersize, -encoding, -eofchar, -translation, -checksum, or -dictionary} 1 {unknown -flush type "x": must be full or sync} -1 1

#: a channel says what is wrong with its data
set f [file tempfile]; fconfigure $f -translation binary; puts $f [zlib compress abc]; seek $f 0
zlib push gunzip $f
list [catch {read $f} message] $message
#=> ok 1 {incorrect header check}

#: a safe interpreter has it
[interp create -safe] eval {zlib inflate [zlib deflate abc]}
#=> ok abc

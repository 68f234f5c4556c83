# File names, files and glob. Cases that need a folder make their own.

#: a missing file
lmap question {exists isfile isdirectory readable owned size mtime type readlink attributes} {
    catch {file $question /no/such/file} answer; set answer
}
#=> ok 0 0 0 0 0 {could not read "/no/such/file": no such file or directory} {could not read "/no/such/file": no such file or directory} {could not read "/no/such/file": no such file or directory} {could not read link "/no/such/file": no such file or directory} {could not read "/no/such/file": no such file or directory}

#: folders are made, copied, moved and deleted
close [file tempfile d]; file delete $d; file mkdir $d/a/b $d/a; close [open $d/a/b/f w]
file copy $d/a $d/c; file rename $d/a $d/c; file copy $d/c/b/f $d/c/b/f2
set seen [lsort [glob -directory $d -tails * */* */*/* */*/*/*]]
catch {file delete $d} m; file delete -force $d; list $seen [string map [list $d D] $m] [file exists $d]
#=> ok {c c/a c/a/b c/a/b/f c/b c/b/f c/b/f2} {error deleting "D": directory not empty} 0

#: relative names follow cd
close [file tempfile d]; file delete $d; file mkdir $d/in; set old [pwd]; cd $d; cd in
close [open f w]; set seen [list [file tail [pwd]] [file exists $d/in/f] [catch {cd f} m] $m [catch {cd none} m] $m]
cd $old; file delete -force $d; set seen
#=> ok in 1 1 {couldn't change working directory to "f": not a directory} 1 {couldn't change working directory to "none": no such file or directory}

#: glob matches a folder at a time
close [file tempfile d]; file delete $d; file mkdir $d/sub/deep; set old [pwd]; cd $d
foreach name {a.c b.c a.h .hidden sub/x.c {odd[1]}} { close [open $name w] }
set seen [lmap words {
    *.c {{{a,b}.{c,h}}} {{[a]*}} .* */ */*.c {{odd\[1\]}} {-types d *} {-types {f r} sub/*} {-types hidden *}
    {-directory sub *} {-directory sub/ -tails *} {-path sub/x *} {-path {odd[} -tails *} {-join s* d*}
    {-nocomplain none} {-directory . a.c}
} { lsort [glob {*}$words] }]
cd $old; file delete -force $d; set seen
#=> ok {a.c b.c} {a.c a.h b.c} {a.c a.h} {. .. .hidden} sub/ sub/x.c {{odd[1]}} sub sub/x.c {. .. .hidden} {sub/deep sub/x.c} {deep x.c} sub/x.c {{odd[1]}} sub/deep {} ./a.c

#: misuse of glob
lmap words {/no/such* {/no/a /no/b} -x -directory {-types z *} {-tails *} {-path a -path b *} {a\\{}}} {
    catch {glob {*}$words} message options; list $message [dict get $options -errorcode]
}
#=> ok {{no files matched glob pattern "/no/such*"} {TCL OPERATION GLOB NOMATCH}} {{no files matched glob patterns "/no/a /no/b"} {TCL OPERATION GLOB NOMATCH}} {{bad option "-x": must be -directory, -join, -nocomplain, -path, -tails, -types, or --} {TCL LOOKUP INDEX option -x}} {{missing argument to "-directory"} {TCL ARGUMENT MISSING}} {{bad argument to "-types": z} {TCL ARGUMENT BAD}} {{"-tails" must be used with either "-directory" or "-path"} {TCL OPERATION GLOB BADOPTIONCOMBINATION}} {{"-path" may only be used once} {TCL OPERATION GLOB BADOPTIONCOMBINATION}} {{unmatched close-brace in file name} {TCL OPERATION GLOB BALANCE}}

#: source runs in the caller's frame, and return ends it
set f [file tempfile name]; puts $f {set seen [info script]; return -level 1 early; set seen late}; close $f
proc p {name} { list [source $name] [expr {$seen eq $name}] }
set before [info script]; set result [p $name]; file delete $name; list $result [expr {[info script] eq $before}]
#=> ok {early 1} 1

#: an error in a sourced file names its line
set f [file tempfile name]; puts $f "set a 1\n\nerror boom"; close $f
catch {source $name} -> options; file delete $name
string map [list $name NAME] [lrange [split [dict get $options -errorinfo] \n] 0 3]
#=> ok boom {    while executing} {"error boom"} {    (file "NAME" line 3)}

#: source takes a file as Windows saves it
set f [file tempfile name]; fconfigure $f -translation crlf
puts -nonewline $f "\ufeff#!/bin/sh\nlist é \\\n {a\nb}\n\x1aerror junk"; close $f
set result [source $name]; file delete $name; set result
#=> ok é {a\nb}

#: source takes an encoding
set f [file tempfile name]; fconfigure $f -encoding cp1252; puts $f {list €}; close $f
set result [source -encoding cp1252 $name]; file delete $name
list $result [catch {source $name} m] [string map [list $name NAME] $m] [catch {source -x y z} m] $m
#=> ok € 1 {couldn't read file "NAME": no such file or directory} 1 {bad option "-x": must be -encoding}

# Only on Unix.

#: names are taken apart
lmap name {{} / /a/ a//b . .. ./a ~/a ./~a a/~b /a.b/c .a a. a..b a.b/} {
    list [file dirname $name] [file tail $name] [file rootname $name] [file extension $name] \
        [file split $name] [file pathtype $name]
}
#=> ok {. {} {} {} {} relative} {/ {} / {} / absolute} {/ a /a/ {} {/ a} absolute} {a b a//b {} {a b} relative} {. . {} . . relative} {. .. . . .. relative} {. a ./a {} {. a} relative} {~ a ~/a {} {~ a} absolute} {. ./~a ./~a {} {. ./~a} relative} {a ./~b a/~b {} {a ./~b} relative} {/a.b c /a.b/c {} {/ a.b c} absolute} {. .a {} .a .a relative} {. a. a . a. relative} {. a..b a. .b a..b relative} {. a.b a.b/ {} a.b relative}

#: names are joined
list [file join a ./~b] [file join a ~b] [file join {} a {}] [file join a/ /b c//d/] \
    [file join ./~a b] [file join a . b] [file join / a] [file nativename a//b/]
#=> ok a/~b ~b a /b/c/d ./~a/b a/./b /a a/b

#: a tilde is the home folder of the interpreter's environment
set saved [array get env HOME]; set env(HOME) /some/where
set seen [list [file normalize ~/a/../b] [file dirname ~] [file tail ~] [catch {file size ~no-such-user} m] $m]
array set env $saved; set seen
#=> ok /some/where/b /some where 1 {user "no-such-user" doesn't exist}

#: size, type, times and stat
set f [file tempfile name]; puts $f abc; close $f; file mtime $name 86400; file stat $name facts
set seen [list [file size $name] [file type $name] [file mtime $name] $facts(mtime) $facts(size) \
    [file atime $name 5] [file isfile $name] [file owned $name] [lsort [array names facts]]]
file delete $name; list $seen [file exists $name]
#=> ok {4 file 86400 86400 4 5 1 1 {atime blksize blocks ctime dev gid ino mode mtime nlink size type uid}} 0

#: permissions in all three spellings
close [file tempfile name]
set seen [lmap mode {0o640 u+x,g-r rwxr-S--T a=r 493 nonsense} {
    list [catch {file attributes $name -permissions $mode}] [file attributes $name -perm]
}]
file delete $name; set seen
#=> ok {0 00640} {0 00700} {0 03740} {0 00444} {0 00755} {1 00755}

#: links are followed by normalize except at the end
close [file tempfile d]; file delete $d; file mkdir $d/real/in; set d [file normalize $d]
file link $d/l real/in; file lstat $d/l facts
set seen [list [file link $d/l] $facts(type) [file isdirectory $d/l] \
    {*}[lmap p {l l/x l/.. ./real/./in/} { string map [list $d D] [file normalize $d/$p] }]]
file delete $d/l; lappend seen [file exists $d/real/in]; file delete -force $d; set seen
#=> ok real/in link 1 D/l D/real/in/x D/real D/real/in 1

#: a final slash means nothing, so deleting a link with one spares its target
close [file tempfile d]; file delete $d; file mkdir $d/real; close [open $d/real/f/ w]; file link $d/l real
set seen [list [file isfile $d/real/f//] [file type $d/l/] [file delete -force $d/l/] [lsort [glob -directory $d -tails * */*]]]
file delete -force $d; lappend seen [file isdirectory //]
#=> ok 1 link {} {real real/f} 1

#: what is in the way is refused
close [file tempfile d]; file delete $d; file mkdir $d/d/e $d/q/a; set old [pwd]; cd $d; close [open a w]
set seen [lmap words {
    {mkdir a/b} {copy none x} {copy a a} {copy -force a a} {copy -force d a} {copy -force a q}
    {copy a a x} {rename d d/e} {rename a none/x} {delete -x a} {link a d} {link l none} {copy -force a}
} { catch {file {*}$words} message; set message }]
cd $old; file delete -force $d; set seen
#=> ok {can't create directory "a": file already exists} {error copying "none": no such file or directory} {error copying "a" to "a": file already exists} {} {can't overwrite file "a" with directory "d"} {can't overwrite directory "q/a" with file "a"} {error copying: target "x" is not a directory} {error renaming "d" to "d/e/d": trying to rename a volume or move a directory into itself} {error renaming "a" to "none/x": no such file or directory} {bad option "-x": must be -force or --} {could not create new link "a": that path already exists} {could not create new link "l": target "none" doesn't exist} {wrong # args: should be "file copy ?-option value ...? source ?source ...? target"}

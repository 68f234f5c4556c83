# File names in the system's encoding, rights, and what is loaded when it is first called.

#: an index that pkg_mkIndex -lazy wrote
set f [file tempfile path]; puts $f {package provide greet 1.0; proc greet {} {return hi}}; close $f
package ifneeded greet 1.0 [list tclPkgSetup [file dirname $path] greet 1.0 [list [list [file tail $path] source greet]]]
try { list [package require greet] [info procs greet] [greet] } finally { file delete $path }
#=> ok 1.0 {} hi

#: a lazy index describes how to load each command
tclPkgSetup /in/here parts 2 {{a.tcl source {one ::x::two}} {b.so load three}}
list [package present parts] $auto_index(one) $auto_index(::x::two) $auto_index(three)
#=> ok 2 {source /in/here/a.tcl} {source /in/here/a.tcl} {load /in/here/b.so parts}

#: a safe child has the hidden commands that the Safe Base calls
set child [interp create -safe]
lmap part {dirname extension rootname tail} { interp invokehidden $child tcl:file:$part a/b.c }
#=> ok a .c a/b b.c

#: the command that deletes its own interpreter ends well, and is its last
lmap script {leave {leave; set after 1} {if 1 {leave; incr after}}} {
    interp create child
    child alias leave interp delete child
    list [catch {child eval $script} message] $message
}

# Only on Unix.
#=> ok {0 {}} {1 {attempt to call eval in deleted interpreter}} {1 {attempt to call eval in deleted interpreter}}

#: glob lists a name that is not UTF-8
close [file tempfile d]; file delete $d; file mkdir $d; encoding system utf-8
exec sh -c {cd "$0"; touch "$(printf 'caf\351')" plain; mkdir "$(printf 'd\351')"; touch "$(printf 'd\351')/in"} $d
try {
    list [llength [glob $d/*]] [lmap name [lsort [glob -tails -directory $d *]] { scan [string index $name end] %c }]
} finally { file delete -force $d }
#=> ok 3 {233 233 110}

#: a folder is copied and deleted with the names that are not UTF-8
close [file tempfile d]; file delete $d; file mkdir $d/from; encoding system utf-8
exec sh -c {echo kept > "$0/from/$(printf 'caf\351')"} $d
file copy $d/from $d/to
set copied [exec sh -c {cat "$0/to/$(printf 'caf\351')"} $d]
file delete -force $d
list $copied [file exists $d]
#=> ok kept 0

#: file names are in the system encoding
close [file tempfile d]; file delete $d; file mkdir $d
exec sh -c {touch "$0/$(printf 'caf\351')"} $d
encoding system iso8859-1
try {
    file mkdir $d/\u00fc; cd $d/\u00fc; file link \u00e0 ../caf\u00e9
    list [file exists $d/caf\u00e9] [scan [file tail [pwd]] %c] [scan [glob *] %c] \
        [expr {[file readlink \u00e0] eq "../caf\u00e9"}] [exec sh -c {ls "$0" | wc -c} $d]
} finally { cd /; file delete -force $d }
#=> ok 1 252 224 1 7

#: file tempfile does without a TMPDIR that is no folder
set env(TMPDIR) /no/such/folder
close [file tempfile name]
try { list [file exists $name] [string match /no/* $name] } finally { file delete $name }
#=> ok 1 0

#: a folder that is read-only is deleted by force
close [file tempfile d]; file delete $d; file mkdir $d/a/b
close [open $d/a/b/file w]
file attributes $d/a/b -permissions 0; file attributes $d/a -permissions 0500
file delete -force $d
file exists $d
#=> ok 0

#: times are set without the right to read
close [file tempfile name]; file attributes $name -permissions 0
try { list [file mtime $name 1000] [file atime $name 2000] [file mtime $name] } finally { file delete $name }

# Needs an installed Tcl.
#=> ok 1000 2000 1000

#: the Safe Base makes a child that can load packages
set i [safe::interpCreate]
set r [$i eval {package require opt; llength [info commands ::tcl::OptProc]}]
safe::interpDelete $i
set r
#=> ok 1

#: a child of the Safe Base reads only along its access path
set i [safe::interpCreate]
list [catch {$i eval {source /etc/hostname}} message] $message [catch {$i eval {file exists /}} message] $message \
    [$i eval {file tail a/b}] [expr {[$i eval {encoding system}] eq [encoding system]}] [$i eval exit] [interp exists $i]
#=> ok 1 {permission denied} 1 {not allowed to invoke subcommand exists of file} b 1 {} 0

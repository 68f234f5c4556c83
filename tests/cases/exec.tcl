# Pipelines and the environment. The programs are those of any Unix.
# Only on Unix.

#: output is the result, without its last newline
list [exec echo a b] [exec -keepnewline echo a] [exec printf {a\r\n\n}] [exec -- echo -x]
#=> ok {a b} {a\n} {a\n} -x

#: commands are piped, with or without their errors
list [exec cat << "b\na\n" | sort | tr a-z A-Z] [exec sh -c {echo e >&2} |& tr e E] [exec sh -c {echo e >&2} 2>@1]
#=> ok {A\nB} E e

#: streams go to and come from files
close [file tempfile name]
exec echo one > $name; exec echo two >>$name; exec sh -c {echo three >&2} 2>> $name
exec sh -c {echo four; echo five >&2} >>& $name
set seen [exec cat < $name]; file delete $name; set seen
#=> ok one\ntwo\nthree\nfour\nfive

#: streams go to and come from channels
set f [file tempfile]; puts $f mine; exec echo theirs >@ $f; seek $f 0; exec cat <@ $f
#=> ok mine\ntheirs

#: a failure carries the output, the errors and the status
lmap script {{exit 3} {echo a; exit 2} {echo a; echo b >&2; exit 1} {echo b >&2} {kill -TERM $$}} {
    catch {exec sh -c $script} message options
    set code [dict get $options -errorcode]; list $message [lindex $code 0] [lrange $code 2 end]
}
#=> ok {{child process exited abnormally} CHILDSTATUS 3} {{a\nchild process exited abnormally} CHILDSTATUS 2} {{a\nb} CHILDSTATUS 1} {b NONE {}} {{child killed: software termination signal} CHILDKILLED {SIGTERM {software termination signal}}}

#: misuse of exec
lmap words {
    no-such-program {echo |} {| echo} {echo >} {echo 2>@1 x} {cat < /no/file} {echo > /no/file} {-x echo} --
} { catch {exec {*}$words} message options; list $message [dict get $options -errorcode] }
#=> ok {{couldn't execute "no-such-program": no such file or directory} {POSIX ENOENT {no such file or directory}}} {{illegal use of | or |& in command} {TCL OPERATION EXEC PIPESYNTAX}} {{illegal use of | or |& in command} {TCL OPERATION EXEC PIPESYNTAX}} {{can't specify ">" as last word in command} {TCL OPERATION EXEC SYNTAX}} {{must specify "2>@1" as last word in command} {TCL OPERATION EXEC PIPESYNTAX}} {{couldn't read file "/no/file": no such file or directory} {POSIX ENOENT {no such file or directory}}} {{couldn't write file "/no/file": no such file or directory} {POSIX ENOENT {no such file or directory}}} {{bad option "-x": must be -ignorestderr, -keepnewline, or --} {TCL LOOKUP INDEX option -x}} {{wrong # args: should be "exec ?-option ...? arg ?arg ...?"} {TCL WRONGARGS}}

#: more than a pipe holds goes through in both directions
string length [exec cat << [string repeat x 300000] | cat]
#=> ok 300000

#: a pipeline is a channel
set p [open |cat r+]; puts $p hello; flush $p
list [gets $p] [llength [pid $p]] [tell $p] [puts $p more] [close $p write] [read $p] [eof $p] [close $p]
#=> ok hello 1 -1 {} {} {more\n} 1 {}

#: closing a pipeline reports how it ended
set p [open {|sh -c {echo a; echo b >&2; exit 4}}]
list [read $p] [catch {close $p} message options] $message [lindex [dict get $options -errorcode] 2]
#=> ok {a\n} 1 b 4

#: a pipeline cannot be both redirected and read
list [catch {open {|echo > /dev/null}} m] $m [catch {open {|cat << x} w} m] $m
#=> ok 1 {can't read output from command: standard output was redirected} 1 {can't write input to command: standard input was redirected}

#: a background pipeline gives its processes
lassign [chan pipe] r w; set ids [exec echo late | cat >@ $w &]; close $w
list [llength $ids] [read $r]
#=> ok 2 {late\n}

#: env reaches children
set env(CASE_ONE) 1; array set env {CASE_TWO 2}; append env(CASE_ONE) x
set seen [exec sh -c {echo $CASE_ONE $CASE_TWO}]; unset env(CASE_ONE); array unset env CASE_TWO
list $seen [exec sh -c {echo ${CASE_ONE-gone} ${CASE_TWO-gone}}] [info exists env(CASE_ONE)]
#=> ok {1x 2} {gone gone} 0

#: a link to the whole of env reaches children, and a link to one element does not
proc whole {} { upvar #0 env e; set e(CASE_LINK) whole }
proc element {} { upvar #0 env(CASE_LINK) e; set e element }
whole; element; set seen [list [exec sh -c {echo $CASE_LINK}] $env(CASE_LINK)]; unset env(CASE_LINK); set seen
#=> ok whole whole

#: a missing environment variable
set env(CASE_MISSING)
#=> error can't read "env(CASE_MISSING)": no such variable

#: programs are found along the interpreter's path, and start in its directory
close [file tempfile d]; file delete $d; file mkdir $d; set d [file normalize $d]
exec ln -s [lindex [auto_execok sh] 0] $d/case-shell
set old [list $env(PATH) [pwd]]; set env(PATH) $d; cd $d
set seen [list [file tail [auto_execok case-shell]] [expr {[exec case-shell -c {pwd -P}] eq $d}] [catch {exec ls}]]
set env(PATH) [lindex $old 0]; cd [lindex $old 1]; file delete -force $d; set seen
#=> ok case-shell 1 1

#: a script without a first line that names its interpreter is for the shell
close [file tempfile name]; exec echo {echo "$1"} > $name; exec install $name $name.sh
set seen [exec $name.sh word]; file delete $name $name.sh; set seen
#=> ok word

#: half-closing a non-blocking filter does not wait for it
set f [open |cat r+]
fconfigure $f -blocking 0
puts -nonewline $f [string repeat x 3000000]
close $f write
fileevent $f readable {incr n [string length [read $f]]; if {[eof $f]} {close $f; set done 1}}
vwait done
set n
#=> ok 3000000

#: closing a non-blocking pipe does not wait for its reader
lassign [chan pipe] r w
fconfigure $w -blocking 0; fconfigure $r -blocking 0
puts -nonewline $w [string repeat x 3000000]
close $w
fileevent $r readable {incr n [string length [read $r]]; if {[eof $r]} {close $r; set done 1}}
vwait done
set n
#=> ok 3000000

#: a program on PATH that may not be run
close [file tempfile name]
set env(PATH) [file dirname $name]
catch {exec [file tail $name]} message
file delete $name
list [string map [list [file tail $name] prog] $message] $errorCode
#=> ok {couldn't execute "prog": permission denied} {POSIX EACCES {permission denied}}

#: TMPDIR names no folder
set env(TMPDIR) /no/such/folder
list [exec cat << text] [catch {exec sh -c {echo bad >&2}} message] $message
#=> ok text 1 bad

#: arguments are in the system encoding
encoding system iso8859-1
string trim [exec printf %s caf\u00e9 | od -An -tx1]
#=> ok 63 61 66 e9

#: the environment is in the system encoding
encoding system iso8859-1
set env(WORD) caf\u00e9
set bytes [string trim [exec sh -c {printf %s "$WORD"} | od -An -tx1]]
encoding system koi8-r
scan $env(WORD) caf%c last
encoding system utf-8
list $bytes $last
#=> ok {63 61 66 e9} 1048

#: a child has its parent's system encoding
encoding system cp1251
[interp create] eval {encoding system}
#=> ok cp1251

#: a link to an element of env does not reach a child process
proc p {} { upvar #0 env(CASE_VALUE) y; set y linked }
set env(CASE_VALUE) direct; p; exec sh -c {echo $CASE_VALUE}
#=> ok direct

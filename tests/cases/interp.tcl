# Child interpreters and aliases.

#: a child has its own variables and procs
set x parent
interp create child
child eval {set x child; proc only {} {}}
list $x [interp eval child set x] [info commands only] [interp children]
#=> ok parent child {} child

#: names are made up when none is given
list [interp create] [interp create -safe] [interp issafe interp1] [interp exists interp2]
#=> ok interp0 interp1 1 0

#: a path leads through children
interp create a
interp create {a b}
interp eval {a b} {set x 1}
set before [list [a eval {b eval {set x}}] [interp exists {a b}]]
interp delete a
list $before [interp exists {a b}] [info commands a]
#=> ok {1 1} 0 {}

#: deleting the command deletes the child
interp create child
rename child other
other eval {set x 1}
rename other {}
interp exists child
#=> ok 0

#: a result, an error and a jump come back from a child
interp create child
lmap script {{return 1} {error oops {} {A B}} break {return -level 2 x}} {
    list [catch {child eval $script} result options] $result
}
#=> ok {0 1} {1 oops} {3 {}} {2 x}

#: an error keeps its trace and code, and the child remembers it
interp create child
catch {child eval {proc fail {} {error oops {} {A B}}; fail}} message options
list [dict get $options -errorcode] [child eval {set errorCode}] [child eval {set errorInfo}]
#=> ok {A B} {A B} {oops\n    while executing\n"error oops {} {A B}"\n    (procedure "fail" line 1)\n    invoked from within\n"fail"}

#: an alias adds words and runs in the frame of the caller
interp alias {} assign {} set local
proc use {} {assign 5; return $local}
list [use] [interp alias {} assign] [interp target {} assign]
#=> ok 5 {set local} {}

#: an alias looks its target up from the top, at each call
interp alias {} call {} who
proc who {} {return first}
namespace eval shop {proc who {} {return shop}; proc ask {} call}
set before [shop::ask]
proc who {} {return second}
list $before [shop::ask]
#=> ok first second

#: wrong args shows the alias
proc move {direction distance} {}
interp alias {} north {} move n
interp alias {} size {} string length
list [catch north m] $m [catch size m] $m
#=> ok 1 {wrong # args: should be "north distance"} 1 {wrong # args: should be "size string"}

#: an alias keeps its token when it is renamed
interp alias {} first {} list 1
rename first second
set token [interp alias {} first {} list 2]
interp alias {} first {}
list $token [interp aliases] [info commands second] [first]
#=> ok ::first ::first {} 2

#: an alias may not lead to itself
interp alias {} a {} b
interp alias {} b {} a
#=> error cannot define or rename alias "b": would create a loop

#: an alias can replace a built-in that was inlined
proc count {} {llength {a b}}
set before [count]
interp alias {} llength {} list aliased
list $before [count]
#=> ok 2 {aliased {a b}}

#: tail calls through an alias take no depth
proc down {n} {if {$n == 0} {return done}; tailcall again [incr n -1]}
interp alias {} again {} down
down 3000
#=> ok done

#: a parent sees the frame of the child that called it
interp create child
child alias peek peek
proc peek {name} {child eval [list set $name]}
proc run {} {child eval {apply {{} {set [string cat hid den] 7; peek hidden}}}}
run
#=> ok 7

#: a child's alias runs in the frame where its parent stopped
interp create child
child alias assign set
proc run {} {set known 1; child eval {assign known 2; assign [string cat ne w] 3}; list $known [set new]}
run
#=> ok 2 3

#: aliases go with their target
interp create a
interp create b
interp alias a count b llength
set before [a eval {count {x y}}]
interp delete b
list $before [a eval {info commands count}] [a aliases]
#=> ok 2 {} {}

#: a child can be deleted while it runs
interp create child
child alias quit interp delete child
list [catch {child eval {catch quit; set x 1}} message] $message [interp exists child]
#=> ok 1 {attempt to call eval in deleted interpreter} 0

#: a hidden command is only for the parent
interp create child
child eval {rename unknown {}; proc count {} {llength {a b}}; count}
child hide llength
set result [list [catch {child eval count} m] $m [child invokehidden llength {a b c}] [child hidden]]
child expose llength size
lappend result [child eval {size {a}}]
#=> ok 1 {invalid command name "llength"} 3 llength 1

#: invokehidden chooses its frame
interp create child
child hide set
child alias set apply {args {
    child invokehidden set inner 1
    child invokehidden -global set outer 2
    child invokehidden -namespace shop set other 3
}}
child eval {apply {{} {set; list [info locals] $::outer $::shop::other}}}
#=> ok inner 2 3

#: a safe child has the unsafe commands hidden
interp create -safe child
list [lsearch -all -inline -not [lsort [child hidden]] tcl:*] [child eval {info exists env}] \
    [catch {child eval {open x}} message] $message [child invokehidden file join a b]
#=> ok {cd encoding exec exit fconfigure file glob load open pwd socket source unload} 0 1 {invalid command name "open"} a/b

#: a safe child cannot help itself
interp create -safe child
lmap script {
    {interp expose {} open} {interp hide {} set} {interp invokehidden {} pwd}
    {interp marktrusted {}} {interp recursionlimit {} 9999} {interp issafe [interp create]}
    {tcl::file::exists /} {puts hello}
} {
    catch {child eval $script} message
    set message
}
#=> ok {permission denied: safe interpreter cannot expose commands} {permission denied: safe interpreter cannot hide commands} {not allowed to invoke hidden commands from safe interpreter} {permission denied: safe interpreter cannot mark trusted} {permission denied: safe interpreters cannot change recursion limit} 1 {not allowed to invoke subcommand exists of file} {can not find channel named "stdout"}

#: a trusted child may use its hidden commands
interp create -safe child
child marktrusted
list [child issafe] [child eval {interp invokehidden {} file join a b}]
#=> ok 0 a/b

#: a child has a recursion limit of its own
interp create child
child recursionlimit 20
child eval {proc down {} {incr ::depth; down}}
list [catch {child eval down} message] $message [expr {[child eval {set depth}] in {19 20}}] \
    [interp recursionlimit {}]
#=> ok 1 {too many nested evaluations (infinite loop?)} 1 1000

#: a child may be allowed to go deeper than its parent
interp create child
child recursionlimit 3000
child eval {proc down {n} {if {$n} {down [incr n -1]} else {return bottom}}; down 2000}
#=> ok bottom

#: recursion between two interpreters meets the limit
interp create child
child alias back child eval back
child eval back
#=> error too many nested evaluations (infinite loop?)

#: a command limit cannot be caught in the child
interp create child
child eval {proc rest {} {}}
child limit commands -value [expr {[child eval {info cmdcount}] + 500}]
catch {child eval {while 1 {catch {while 1 {rest}}}}} message options
child limit commands -value {}
list $message [dict get $options -errorcode] [child eval {expr {6 * 7}}]
#=> ok {command count limit exceeded} {TCL LIMIT COMMANDS} 42

#: a handler can lift a limit
interp create child
child eval {proc rest {} {}}
child limit commands -value [expr {[child eval {info cmdcount}] + 50}] -command {
    incr appeals
    child limit commands -value {}
}
list [child eval {for {set i 0} {$i < 500} {incr i} rest; set i}] $appeals
#=> ok 500 1

#: a time limit stops a child that is waiting
interp create child
child limit time -seconds 1
child eval {after 60000}
#=> error time limit exceeded

#: limits are described and checked
interp create child
child limit time -seconds 3 -milliseconds 1500 -granularity 2
list [child limit time] [child limit commands] [catch {child limit commands -value -1} m] $m \
    [catch {interp limit {} time} m] $m
#=> ok {-command {} -granularity 2 -milliseconds 500 -seconds 4} {-command {} -granularity 1 -value {}} 1 {command limit value must be at least 0} 1 {limits on current interpreter inaccessible}

#: cancel can be caught unless it unwinds
interp create child
child alias stop interp cancel
list [child eval {catch {stop child; while 1 {}} message; set message}] \
    [catch {child eval {catch {stop -unwind child enough; while 1 {}}; list survived}} m] $m
#=> ok {eval canceled} 1 enough

#: a channel can be shared and transferred
lassign [chan pipe] reader writer
interp create -safe child
interp transfer {} $writer child
child eval [list puts $writer hello]
interp delete child
list [catch {puts $writer x}] [read $reader]
#=> ok 1 {hello\n}

#: a child's events run in the child, and its errors go to its handler
interp create child
child bgerror {apply {{message options} {set ::failure $message}}}
child eval {after 0 {set x child; error late}}
update
list [info exists x] [child eval {list $x $failure}]
#=> ok 0 {child late}

#: a name does not carry its command into a child
set name ::only
proc only {} {return parent}
$name
interp create child
set seen {}
for {set i 0} {$i < 50} {incr i} {
    lappend seen [catch {child eval [list $name]}]
    child eval [list proc other$i {} {}]
}
lsort -unique $seen
#=> ok 1

#: marking a child as trusted brings no commands
interp create -safe child
child marktrusted
child eval {tcl::file::exists /}
#=> error not allowed to invoke subcommand exists of file

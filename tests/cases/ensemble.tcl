# Ensembles, built-in and made by scripts.

#: exports become subcommands, which may be abbreviated
namespace eval stack {
    namespace export push pop
    namespace ensemble create
    proc push {item} {return "push $item"}
    proc pop {} {return pop}
    proc peek {} {}
}
list [stack pu a] [stack pop] [catch {stack p} message] $message [catch {stack peek}]
#=> ok {push a} pop 1 {unknown or ambiguous subcommand "p": must be pop, or push} 1

#: the subcommands follow the namespace as it changes
namespace eval tool {namespace export *; namespace ensemble create; proc start {} {return start}}
proc use {} {catch {tool st} result; return $result}
set seen [list [use]]
proc tool::stop {} {return stop}
lappend seen [use]
rename tool::start {}
lappend seen [use]
namespace eval tool {namespace export -clear}
lappend seen [use]
#=> ok start {unknown or ambiguous subcommand "st": must be start, or stop} stop {unknown subcommand "st": namespace ::tool does not export any commands}

#: one word serves two ensembles
namespace ensemble create -command one -map {go {list 1} halt list}
namespace ensemble create -command two -map {after list go {list 2}}
lmap name {one two one} {$name go}
#=> ok 1 2 1

#: wrong args shows the words that were written
namespace eval tool {namespace export *; namespace ensemble create; proc start {what {how fast}} {}}
tool sta
#=> error wrong # args: should be "tool start what ?how?"

#: wrong args leaves out the arguments that the map supplies
proc move {direction distance} {}
namespace ensemble create -command inner -map {north {move n}}
namespace ensemble create -command outer -map {go inner}
outer go no
#=> error wrong # args: should be "outer go north distance"

#: wrong args from within a subcommand is not reworded
proc needs {one} {}
namespace eval tool {namespace export *; namespace ensemble create; proc start {} {needs}}
tool start
#=> error wrong # args: should be "needs one"

#: a built-in called through a variable words its errors alike
set name string
lmap call {{} len {is} {is integer a b c d e} {compare -length a b} nothing} {
    catch {$name {*}$call} message
    string range $message 0 80
}
#=> ok {wrong # args: should be "string subcommand ?arg ...?"} {wrong # args: should be "string length string"} {wrong # args: should be "string is class ?-strict? ?-failindex var? str"} {wrong # args: should be "string is class ?-strict? ?-failindex var? str"} {wrong # args: should be "string compare ?-nocase? ?-length int? string1 string2"} {unknown or ambiguous subcommand "nothing": must be bytelength, cat, compare, equa}

#: parameters come before the subcommand
namespace eval tool {
    proc join {a b c} {return $a-$b-$c}
    namespace ensemble create -parameters {left right} -subcommands join
}
list [tool 1 2 join 3] [catch {tool 1 2} m] $m [catch {tool 1 2 j} m] $m
#=> ok 1-2-3 1 {wrong # args: should be "tool left right subcommand ?arg ...?"} 1 {wrong # args: should be "tool 1 2 join c"}

#: without prefixes a subcommand must be spelled out
namespace ensemble create -command tool -prefixes 0 -map {start list stop list}
tool sta
#=> error unknown subcommand "sta": must be start, or stop

#: a map is made absolute
namespace eval tool {namespace ensemble create -map {go {run fast}}}
namespace ensemble configure tool
#=> ok -map {go {::tool::run fast}} -namespace ::tool -parameters {} -prefixes 1 -subcommands {} -unknown {}

#: configure checks everything before it changes anything
namespace ensemble create -command tool -map {go list}
lmap options {{-prefixes 0 -map {a {}}} {-namespace x} {-colour red} {-map a}} {
    catch {namespace ensemble configure tool {*}$options} message
    list $message [tool g]
}
#=> ok {{ensemble subcommand implementations must be non-empty lists} {}} {{option -namespace is read-only} {}} {{bad option "-colour": must be -map, -namespace, -parameters, -prefixes, -subcommands, or -unknown} {}} {{missing value to go with key} {}}

#: an unknown handler may name a command
proc guess {ensemble word args} {list list $ensemble $word}
namespace ensemble create -command tool -map {go list} -unknown guess
tool fly 1 2
#=> ok ::tool fly 1 2

#: an unknown handler may add the subcommand
proc learn {ensemble word args} {
    incr ::lessons
    if {$word eq "fly"} {namespace ensemble configure $ensemble -map {fly {::list flown}}}
    return
}
namespace ensemble create -command tool -map {go list} -unknown learn
list [tool fly] [tool fly] [catch {tool swim} message] $message $lessons
#=> ok flown flown 1 {unknown or ambiguous subcommand "swim": must be fly} 2

#: an unknown handler may not jump or delete its ensemble
proc jump {args} {return -code break}
proc wreck {ensemble args} {rename $ensemble {}}
lmap handler {jump wreck} {
    namespace ensemble create -command tool -unknown $handler
    catch {tool go} message
    set message
}
#=> ok {unknown subcommand handler returned bad code: break} {unknown subcommand handler deleted its ensemble}

#: an ensemble goes with its namespace
namespace eval tool {namespace ensemble create -command ::elsewhere}
set before [namespace ensemble exists elsewhere]
namespace delete tool
list $before [info commands elsewhere] [namespace ensemble exists set]
#=> ok 1 {} 0

#: a subcommand runs in the frame of the caller
namespace eval tool {
    namespace export *
    namespace ensemble create
    proc bump {name} {upvar 1 $name value; incr value; info level 0}
}
proc use {} {set count 1; list [tool bump count] $count}
use
#=> ok {::tool::bump count} 2

#: a built-in ensemble can be extended
proc shout {text} {return $text!}
namespace ensemble configure string -map [dict replace [namespace ensemble configure string -map] shout ::shout]
list [string shout hi] [string length hi]
#=> ok hi! 2

#: remapping a built-in defeats inlining
proc measure {} {string length abc}
set before [measure]
namespace ensemble configure string -map {length {::list remapped}}
list $before [measure]
#=> ok 3 {remapped abc}

#: remapping a built-in holds from the next command of a running proc
proc measure {} {
    set before [dict size {a b}]
    namespace ensemble configure dict -map {size {::list remapped}}
    list $before [dict size {a b}]
}
measure
#=> ok 1 {remapped {a b}}

#: replacing the command behind a subcommand defeats inlining
proc measure {} {string length abc}
set before [measure]
proc ::tcl::string::length {text} {return replaced}
list $before [measure]
#=> ok 3 replaced

#: an ensemble that maps to itself meets the depth limit
namespace ensemble create -command loop -map {again {loop again}}
loop again
#=> error too many nested evaluations (infinite loop?)

#: tail calls through an ensemble take no depth
namespace eval count {
    namespace export down
    namespace ensemble create
    proc down {n} {if {$n == 0} {return done}; tailcall count down [incr n -1]}
}
count down 3000
#=> ok done

#: an unknown handler may change the parameters
proc shift {ensemble args} {namespace ensemble configure $ensemble -parameters first}
namespace ensemble create -command tool -map {go list} -unknown shift
tool one two
#=> error unknown or ambiguous subcommand "two": must be go

#: a built-in ensemble can find its subcommands in its namespace
namespace ensemble configure encoding -map {} -subcommands {convertto}
encoding c utf-8 abc
#=> ok abc

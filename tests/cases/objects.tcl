# TclOO. A method is a level to upvar and uplevel, and next adds none.

#: upvar from a method reaches its caller
oo::class create C { method double name { upvar 1 $name v; set v [expr {$v * 2}] } }
proc p {} { set n 21; [C new] double n; return $n }
p
#=> ok 42

#: upvar through next still reaches the first caller
oo::class create A { method put {name value} { upvar 1 $name v; set v $value; info level } }
oo::class create B { superclass A; method put {name value} { set x inner; list [next $name <$value>] $x } }
list [[B new] put x 1] $x
#=> ok {1 inner} <1>

#: uplevel through a filter, a mixin and nextto runs in the caller
oo::class create A { method run script { uplevel 1 $script } }
oo::class create B { superclass A; method run script { error skipped } }
oo::class create M { method run script { nextto A $script }; method F args { next {*}$args }; filter F }
B create o; oo::objdefine o mixin M
proc p {} { set here 1; o run { incr here; list [info level] $here } }
p
#=> ok 1 2

#: my adds a level and a forward does not
oo::class create C {
    method inner {} { upvar 1 v v; set v [info level] }
    method outer {} { my inner; return $v }
    forward direct my inner
}
C create o
list [o outer] [o direct] $v
#=> ok 2 1 1

#: a method is a control structure
oo::class create Bag {
    variable items
    constructor args { set items $args }
    method each {name body} { upvar 1 $name item; foreach item $items { uplevel 1 $body } }
}
proc p {} { set sum 0; [Bag new 1 2 3] each n { incr sum $n }; list $sum $n }
p
#=> ok 6 3

#: a constructor and a destructor reach the frame that called them
oo::class create C {
    constructor name { upvar 1 $name v; set v made }
    destructor { uplevel 1 { lappend state gone } }
}
proc p {} { [C new state] destroy; return $state }
p
#=> ok made gone

#: a proc links to a declared variable that the method never names
proc bump name { upvar 1 $name v; incr v }
oo::class create C { variable count; method m {} { bump count }; method get {} { return $count } }
C create o
o m; o m; o get
#=> ok 2

#: uplevel from a proc sees self and next
proc ask script { uplevel 1 $script }
oo::class create A { method m {} { return base } }
oo::class create B { superclass A; method m {} { ask { list [self] [self class] [next] } } }
[B create o] m
#=> ok ::o ::B base

#: a parameter hides a declared variable
oo::class create C { variable v; method put v { my eval [list set v <$v>]; return $v }; method get {} { return $v } }
C create o
list [o put 1] [o get]
#=> ok 1 <1>

#: declared variables belong to the class that declares them
oo::class create A { variable v; constructor {} { set v 1 }; method a {} { info exists v } }
oo::class create B { superclass A; method b {} { list [info exists v] [my variable v] [info exists v] } }
B create o
list [o a] [o b]
#=> ok 1 {0 {} 1}

#: a declared variable survives unset and can be an array
oo::class create C { variable v; method m {} { set v 1; unset v; set v(k) 2 }; method n {} { array get v } }
C create o
list [o m] [o n] [info object vars o]
#=> ok 2 {k 2} {}

#: declaring a variable takes effect in methods that have already run
oo::class create C { method m {} { incr n } }
C create o
set before [list [o m] [o m]]
oo::define C variable n
list $before [o m] [o m]
#=> ok {1 1} 1 2

#: a numeric loop fires the traces of a declared variable
oo::class create C { variable n; method count {} { set n 0; while {$n < 3} { incr n }; return $n }; export varname }
C create o
trace add variable [o varname n] write {apply {{name args} { lappend ::seen $name }}}
list [o count] $seen
#=> ok 3 {n n n n}

#: a numeric method changes its declared variables
oo::class create C { variable total; method add n { set total [expr {$n * 2}]; return 0 }; method get {} { expr {$total + 1} } }
C create o
o add 4; o get
#=> ok 9

#: info vars lists declared variables and info locals does not
oo::class create C { variable a b; method m {} { set own 1; list [lsort [info vars]] [info locals] } }
[C new] m
#=> ok {a b own} own

#: info object vars lists only what has been declared
oo::object create o; oo::objdefine o export eval
o eval { set plain 1; variable declared 2 }
info object vars o
#=> ok declared

#: varname follows a link
oo::object create o; oo::objdefine o export eval varname
o eval { upvar #0 target alias }
o varname alias
#=> ok ::target

#: each object finds its own my and its own procs from one call site
proc helper {} { return global }
oo::class create C { method m {} { list [my Name] [helper] }; method Name {} { self }; export eval }
C create a; C create b
set seen [list [a m] [b m]]
b eval { proc helper {} { return own } }
lappend seen [a m] [b m] [a m]
#=> ok {::a global} {::b global} {::a global} {::b own} {::a global}

#: an object without my does not borrow another's
oo::class create C { method m {} { my n }; method n {} { return 1 } }
C create a; C create b
a m
rename [info object namespace b]::my {}
b m
#=> error invalid command name "my"

#: a new object hides a command that has been called
proc thing args { return proc }
namespace eval n { proc call {} { thing name } }
oo::class create C { method name {} { return object } }
list [n::call] [C create n::thing] [n::call] [n::thing destroy] [n::call]
#=> ok proc ::n::thing object {} proc

#: a new object hides a qualified name and one on a path
namespace eval lib { proc thing args { return lib } }
namespace eval n { namespace path ::lib; proc call {} { list [thing name] [lib::thing name] } }
oo::class create C { method name {} { return object } }
list [n::call] [C create n::thing] [n::call] [C create n::lib::thing] [n::call]
#=> ok {lib lib} ::n::thing {object lib} ::n::lib::thing {object object}

#: a call site forgets an object that is destroyed while it runs
oo::class create C { method m again { if {$again} { my destroy; call 0 } } }
proc call again { o m $again }
C create o
call 0; call 1
#=> error invalid command name "o"

#: an ensemble sees objects come and go
namespace eval n { namespace export *; namespace ensemble create; proc p {} {} }
n p
oo::object create n::o
n o destroy
n o
#=> error unknown or ambiguous subcommand "o": must be p

#: an object that is named as a built-in replaces it
namespace eval n { proc p {} { list a b } }
oo::class create C { method a x { return object } }
set before [n::p]
C create n::list
list $before [n::p]
#=> ok {a b} object

#: self follows a rename
oo::class create C { method m {} { self } }
C create a
list [a m] [rename a b] [b m]
#=> ok ::a {} ::b

#: a change to a class reaches calls that were cached
oo::class create A { method m {} { return a } }
oo::class create B { superclass A }
B create o
set seen [o m]
oo::define B method m {} { return b[next] }
lappend seen [o m]
oo::objdefine o method m {} { return o[next] }
lappend seen [o m]
oo::define A method m {} { return A }
lappend seen [o m]
#=> ok a ba oba obA

#: a class that is reached twice is called at its last place
oo::class create Top { method m {} {} }
foreach name {Left Right Extra} { oo::class create $name { superclass Top; method m {} {} } }
oo::class create Bottom { superclass Left Right; mixin Extra; method m {} {} }
lmap step [info class call Bottom m] { lindex $step 2 }
#=> ok ::Extra ::Bottom ::Left ::Right ::Top

#: a filter's own calls are not filtered
oo::class create C {
    method Log args { lappend ::seen [lindex [self target] 1] [my quiet]; next {*}$args }
    method quiet {} { return - }
    method outer {} { my inner }
    method inner {} { return done }
    filter Log
}
list [[C new] outer] $seen
#=> ok done {outer - inner -}

#: a class's export outweighs that of an object's mixin in the list of methods
oo::class create M { method m {} {} }
oo::class create C { unexport m }
C create o; oo::objdefine o mixin M
info object methods o -all
#=> ok destroy

#: an unknown method lists the others
oo::class create C { method b {} {}; method a {} {}; method Hidden {} {} }
[C new] Hidden
#=> error unknown method "Hidden": must be a, b or destroy

#: a forward shows the words that were written
oo::class create C { forward f my m 1; method m {a b} {} }
[C create o] f
#=> error wrong # args: should be "::o f b"

#: isa words its usage for the category
info object isa mixin oo::object
#=> error wrong # args: should be "info object isa mixin objName className"

#: the stack trace names each class and method
oo::class create A { constructor {} { my fail }; method fail {} { error oops } }
oo::class create B { superclass A; constructor {} { next } }
catch { B create o }
list [info commands o] $errorInfo
#=> ok {} {oops\n    while executing\n"error oops "\n    (class "::A" method "fail" line 1)\n    invoked from within\n"my fail "\n    (class "::A" constructor line 1)\n    invoked from within\n"next "\n    (class "::B" constructor line 1)\n    invoked from within\n"B create o "}

#: tail calls between methods take no depth
oo::class create C { method down n { if {$n == 0} { return done }; tailcall my down [expr {$n - 1}] } }
[C new] down 5000
#=> ok done

#: destroying a class destroys what depends on it, newest first
oo::class create A { destructor { lappend ::gone [self] } }
oo::class create B { superclass A }
A create first; B create second; A create third
A destroy
list $gone [info commands B]
#=> ok {::second ::third ::first} {}

#: deleting the namespace runs the destructor once
oo::class create C { variable v; constructor {} { set v 7 }; destructor { lappend ::seen $v } }
namespace delete [info object namespace [C create o]]
list $seen [info commands o]
#=> ok 7 {}

#: a method goes on after its object is destroyed
oo::class create C { variable v; method m {} { set v 1; my destroy; list $v [info commands ::o] } }
[C create o] m
#=> ok 1 {}

#: a copy has its own variables, arrays and procs
oo::class create C { variable n table; constructor {} { set n 1; set table(k) v; proc own {} { return own } }
    method m {} { list [incr n] [array get table] [own] } }
C create a; a m
oo::copy a b
list [b m] [b m] [a m]
#=> ok {3 {k v} own} {4 {k v} own} {3 {k v} own}

#: a metaclass defines classes, and classes have methods of their own
oo::class create Meta { superclass oo::class; method make {} { my new } }
Meta create C { variable v; method m {} { set v instance }; self { variable w; method m {} { set w class } } }
list [[C make] m] [C m] [info object isa metaclass Meta]
#=> ok instance class 1

#: slots append, set and clear
oo::class create C { variable a; variable b a }
set seen [list [info class variables C]]
oo::define C variable -set c
lappend seen [info class variables C]
oo::define C variable -clear
lappend seen [info class variables C]
#=> ok {a b} c {}

#: a circle of superclasses is refused
oo::class create A; oo::class create B { superclass A }
oo::define A superclass B
#=> error attempt to form circular dependency graph

#: TclOO is there however it is first named
list [package require TclOO] [namespace eval oo { lsort [info commands ob*] }] $oo::version
#=> ok 1.1.0 {objdefine object} 1.1.0

#: info frame names the method and its class
oo::class create C { method where {} { dict filter [info frame 0] key method class object } }
[C new] where
#=> ok method where class ::C

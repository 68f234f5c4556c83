# Namespaces: making, finding and deleting them, and moving commands between them.

#: eval makes the namespaces on its path
namespace eval shop::till {}
list [namespace exists shop] [namespace children shop] [namespace parent shop::till]
#=> ok 1 ::shop::till ::shop

#: a relative name is not looked for from the top
namespace eval shop {}
namespace eval yard {list [namespace exists shop] [catch {namespace parent shop} message] $message}
#=> ok 0 1 {namespace "shop" not found in "::yard"}

#: only the global namespace has an empty name
list [namespace eval {} {namespace current}] [catch {namespace eval a {namespace eval {} {}}} m] $m
#=> ok :: 1 {can't create namespace "": only global namespace can have empty name}

#: children takes a pattern relative to its namespace
foreach name {apple avocado beet} {namespace eval shop::$name {}}
lsort [namespace children shop a*]
#=> ok ::shop::apple ::shop::avocado

#: qualifiers and tail treat a run of colons as one separator
list [namespace qualifiers a:::b::::c] [namespace tail a:::b::::c] [namespace tail a::]
#=> ok a:::b c {}

#: eval is a level that knows its words
namespace eval shop {list [info level] [info level 0]}
#=> ok 1 {namespace eval shop {list [info level] [info level 0]}}

#: an error in eval names the namespace and the line
catch {namespace eval shop {
    error closed
}}
lindex [split $errorInfo \n] 3
#=> ok     (in namespace eval "::shop" script line 2)

#: code captures the namespace and takes more words
namespace eval shop {variable price 3; proc cost {count} {variable price; expr {$price * $count}}}
set script [namespace eval shop {namespace code cost}]
list $script [{*}$script 4] [expr {[namespace code $script] eq $script}]
#=> ok {::namespace inscope ::shop cost} 12 1

#: inscope appends words without substituting them
namespace eval shop {}
namespace inscope shop {list a} {$b} {[c] d}
#=> ok a {$b} {[c] d}

#: delete checks every name before it deletes any
namespace eval shop {}
list [catch {namespace delete shop nowhere} message] $message [namespace exists shop]
#=> ok 1 {unknown namespace "nowhere" in namespace delete command} 1

#: a namespace deleted from inside keeps its contents until the proc returns
namespace eval shop {
    variable stock 5
    proc count {} {variable stock; return $stock}
    proc quit {} {namespace delete ::shop; list [namespace exists ::shop] [count]}
}
list [shop::quit] [info commands shop::*]
#=> ok {0 5} {}

#: an import follows its command through rename and redefinition
namespace eval shop {namespace export sell; proc sell {} {return first}}
namespace import shop::sell
proc shop::sell {} {return second}
rename shop::sell shop::vend
list [sell] [namespace origin sell]
#=> ok second ::shop::vend

#: deleting a command deletes the imports of its imports
namespace eval a {namespace export f; proc f {} {}}
namespace eval b {namespace export f; namespace import ::a::f}
namespace import b::f
rename a::f {}
list [info commands f] [info commands b::f]
#=> ok {} {}

#: import refuses to overwrite unless forced
namespace eval shop {namespace export sell; proc sell {} {return theirs}}
proc sell {} {return mine}
catch {namespace import shop::sell} message
namespace import -force shop::sell
namespace import shop::sell
list $message [sell] [namespace import]
#=> ok {can't import command "sell": already exists} theirs sell

#: import refuses a loop
namespace eval a {namespace export f; proc f {} {}}
namespace eval b {namespace export f; namespace import ::a::f}
namespace eval a {namespace import -force ::b::f}
#=> error import pattern "::b::f" would create a loop containing command "::a::f"

#: import words its bad patterns
namespace eval shop {}
lmap pattern {{} sell nowhere::* ::shop::*} {
    catch {namespace eval shop [list namespace import $pattern]} message
    set message
}
#=> ok {empty import pattern} {no namespace specified in import pattern "sell"} {unknown namespace in import pattern "nowhere::*"} {import pattern "::shop::*" tries to import from namespace "shop" into itself}

#: forget takes a plain or a qualified pattern
namespace eval shop {namespace export *; proc buy {} {}; proc sell {} {}; proc swap {} {}}
namespace import shop::*
rename sell vend
namespace forget shop::se* buy
namespace import
#=> ok swap

#: export lists, clears and refuses a namespace
namespace eval shop {
    namespace export a b a
    set before [namespace export]
    namespace export -clear c
    list $before [namespace export] [catch {namespace export x::y} message] $message
}
#=> ok {a b} c 1 {invalid export pattern "x::y": pattern can't specify a namespace}

#: an imported command can hide a built-in that was inlined
namespace eval mine {namespace export llength; proc llength {list} {return many}}
namespace eval shop {proc count {} {llength {a b}}}
set before [shop::count]
namespace eval shop {namespace import ::mine::llength}
list $before [shop::count]
#=> ok 2 many

#: a path is searched in order, and forgets a deleted namespace
namespace eval a {proc who {} {return a}}
namespace eval b {proc who {} {return b}}
namespace eval shop {namespace path {::a ::b}; proc ask {} who}
set before [shop::ask]
namespace delete a
list $before [shop::ask] [namespace eval shop {namespace path}]
#=> ok a b ::b

#: operators can be imported
namespace eval sums {namespace import ::tcl::mathop::+; + 1 2 3}
#=> ok 6

#: each namespace may have its own unknown handler
namespace eval shop {namespace unknown {list missing}}
set result [list [namespace eval shop {sell 1}] [namespace unknown]]
namespace eval shop {namespace unknown {}}
lappend result [catch {namespace eval shop {sell 1}} message] $message
#=> ok {missing sell 1} ::unknown 1 {invalid command name "sell"}

#: which finds commands and variables as a script would
set tax 1
namespace eval shop {
    variable price
    list [namespace which set] [namespace which -variable price] [namespace which -var tax] \
        [namespace which -variable nothing] [catch {namespace which -proc x} message] $message
}
#=> ok ::set ::shop::price ::tax {} 1 {wrong # args: should be "namespace which ?-command? ?-variable? name"}

#: upvar links to a variable of another namespace
namespace eval shop {variable stock 5}
proc restock {} {namespace upvar shop stock count fresh new; incr count; set new yes}
restock
list $shop::stock $shop::fresh
#=> ok 6 yes

#: tail calls through an import take no depth
namespace eval shop {
    namespace export count
    proc count {n} {if {$n == 0} {return done}; tailcall ::count [incr n -1]}
}
namespace import shop::count
count 3000
#=> ok done

#: an unset trace sees the variables that its namespace still has
namespace eval shop {variable a 1 b 2 c 3}
foreach name {a b c} {
    trace add variable shop::$name unset {apply {args {lappend ::left [llength [info vars ::shop::*]]}}}
}
namespace delete shop
set left
#=> ok 3 2 1

#: a namespace cannot be deleted again while it is being emptied
namespace eval shop {proc sell {} {}}
trace add command shop::sell delete {catch {namespace delete ::shop} ::message;#}
namespace delete shop
set message
#=> ok unknown namespace "::shop" in namespace delete command

#: deleting the math functions defeats inlining
proc size {n} {expr {abs($n)}}
set before [size -1]
namespace delete ::tcl::mathfunc
list $before [catch {size -1} message] $message
#=> ok 1 1 {invalid command name "tcl::mathfunc::abs"}

#: the predefined namespaces are there to be listed and entered
list [expr {"::tcl::dict" in [namespace children ::tcl]}] [namespace eval ::tcl::dict {size {a b}}] \
    [namespace eval ::tcl {namespace export}] [namespace which tcl::binary::encode::hex]
#=> ok 1 1 prefix ::tcl::binary::encode::hex

#: eval and its ensemble are one level of nesting
proc down {n} {if {$n == 0} {return bottom}; namespace eval :: [list down [incr n -1]]}
down 450
#=> ok bottom

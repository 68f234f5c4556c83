# regexp, regsub and the other commands that take regular expressions.

#: the longest branch wins
list [regexp -inline {in|int|integer} integers] [regexp -inline {(a|ab)(c|bcd)(d*)} abcd]
#=> ok integer {abcd ab c d}

#: the leftmost match wins though another ends first
regexp -inline {\w+-.*z|b} {aaaaaaaaaaaaaaaaaaaaaaaa a-bz}
#=> ok a-bz

#: the first quantifier decides for the whole
list [regexp -inline {<.*?>.*} {<a><b>}] [regexp -inline {x*<(.*?)>} {<a><b>}]
#=> ok <a> {<a><b> a><b}

#: plain neighbours choose together
regexp -inline {(?:a|ab)(?:c|bcd)(d*)} abcd
#=> ok abcd {}

#: a bound of one changes only the whole
list [regexp -inline {(a+){1,1}?} aaa] [regexp -inline {^(a*){1,1}?(a*)$} aaa]
#=> ok {a a} {aaa aaa {}}

#: a repeated group keeps its last turn
lmap p {{(a*)+} {(a*)*} {(a|ab|ba)*} {^(a+?)*} {(?:(a)|b)*} {^(a|aa|b){0,2}}} {
    regexp -inline -indices $p aab
}
#=> ok {{0 1} {2 1}} {{0 1} {0 1}} {{0 2} {1 2}} {{0 1} {1 1}} {{0 2} {-1 -1}} {{0 2} {2 2}}

#: groups that took no part
list [regexp -indices {(x)?b} ab m g extra] $m $g $extra
#=> ok 1 {1 1} {-1 -1} {-1 -1}

#: a failure sets nothing
list [regexp x a m] [info exists m]
#=> ok 0 0

#: back references
list [regexp -inline {(['"]).*?\1} {x "a'b" "c"}] [regexp -inline -nocase {(\w+) \1} {so Éa éA}] \
    [regexp {^(aa+)\1+$} aaaaaaa] [regexp {(x)?\1b} b]
#=> ok {{"a'b"} {"}} {{Éa éA} Éa} 0 0

#: lookahead
list [regexp -all -inline {\d+(?= kg)} {1 m 22 kg}] [regexp {^(?=.*\d)(?!.*_).{4}$} ab1c] \
    [regexp -inline {(\w+)(?!\w)(.)} {ab!}]
#=> ok 22 1 {ab! ab !}

#: words are not only ascii
list [regsub -all {\mé\w*\M} {été café é} <&>] [regexp -inline -indices {\Yb\y} {b éb}]
#=> ok {<été> café <é>} {{3 3}}

#: classes
list [regexp -inline {[[:upper:]][^[:space:]\d]+} {x Éa中1}] [regexp {[[:print:]]} \u200b] \
    [regexp -inline {[]a[.hyphen.]]+} {x]-a}]
#=> ok Éa中 1 {\]-a}

#: a pattern that names many characters
for {set c 256} {$c < 900} {incr c 2} {append set [format %c $c]}
list [regexp -inline -indices "\[$set\]+" \u0101\u0100\u0380\u0381] \
    [regexp -inline -indices "\[^$set\]+" \u0100\u0301\u4e00\u0200]
#=> ok {{1 2}} {{1 2}}

#: lines
set t "ab\ncd"
list [regexp -all -inline -line {^.+$} $t] [regexp -inline -linestop {[^x]+} $t] \
    [regexp -inline -lineanchor {^c.*} $t] [regexp {b$} $t]
#=> ok {ab cd} ab cd 0

#: the expanded syntax
regexp -inline -expanded "(\\d+) # digits\n \\  \[ x\] {1, 2}" {12  x}
#=> ok {12  x} 12

#: other flavours
list [regexp -inline {(?b)\(a\{2\}\)\1+} aaaa+] [regexp -inline {(?e)\d)} d)] \
    [regexp -inline {***=a.*} {ab a.*}]
#=> ok {aaaa+ aa} d) a.*

#: escapes
regexp {^\x41\u00e9\101\cJ\B\.$} "AéA\n\\."
#=> ok 1

#: start counts characters
list [regexp -start 2 -indices -inline {\A\w} ééé] [regexp -start 1 {^b} ab] \
    [regexp -start 2 {^b} a\nb] [regexp -start 1 -inline {^b|\Abc} abc] \
    [regexp -start 9 -indices -inline {$} ab]
#=> ok {{2 2}} 0 1 bc {{9 8}}

#: empty matches move on
list [regexp -all -inline {x*} éxx] [regsub -all {x*} éxx -] [regsub -all {} éa -] \
    [regsub -all {} éa &-]
#=> ok {{} xx} -é-- -é-a -é-a-

#: one pattern with different switches
set p a.c
list [regexp $p A\nC] [regexp -nocase $p A\nC] [regexp -nocase -line $p A\nC]
#=> ok 0 1 0

#: a trace may use the same pattern
set p {(\w)(\w)}
trace add variable x write {apply {args {regexp $::p zz m a b}}}
regexp $p ab m x y
list $x $y
#=> ok a b

#: replacements
list [regsub {(a)(x)?} bab {[\2\1&\&\\\n]}] [regsub -all -start 1 a aaa b v] $v [regsub x abc y]
#=> ok {b[aa&\\n]b} 2 abb abc

#: bad patterns
lmap p {( a) {[a} a{2,1} a** {\q} {\1} {[z-a]} {[[:x:]]} (?y)} {
    catch {regexp $p x}; lindex $errorCode 1
}
#=> ok REG_EPAREN REG_EPAREN REG_EBRACK REG_BADBR REG_BADRPT REG_EESCAPE REG_ESUBREG REG_ERANGE REG_ECTYPE REG_BADOPT

#: the message for a bad pattern
regsub a\{1 x y
#=> error couldn't compile regular expression pattern: braces {} not balanced

#: switches are not shortened
regexp -ind a a m
#=> error bad option "-ind": must be -all, -about, -indices, -inline, -expanded, -line, -linestop, -lineanchor, -nocase, -start, or --

#: about
regexp -about {(a)\1{2}?[b-c]*?}
#=> ok 1 {REG_UBACKREF REG_UBOUNDS REG_UNONPOSIX REG_UUNPORT REG_USHORTEST}

#: other commands use patterns
array set a {k1 1 x 2}
list [lsearch -all -regexp {a1 b c2} {\d}] [array names a -regexp {^k}] \
    [switch -regexp -indexvar i -- éab {(b)$} {set i}]
#=> ok {0 2} k1 {{2 2} {2 2}}

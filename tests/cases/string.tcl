# string and tcl::prefix.

#: indices count characters
set s [string repeat aé中 20]
list [string length $s] [string index $s 59] [string range $s end-4 end-1] \
    [string first 中 $s 40] [string last é $s 30]
#=> ok 60 中 é中aé 41 28

#: indices outside the string
list [string index abc -1] [string range abc -5 9] [string replace abc 3 4 X] \
    [string replace abc -1 0 X] [string first c abc end+1]
#=> ok {} abc abc Xbc -1

#: a bad index
string index abc 1.0
#=> error bad index "1.0": must be integer?[+-]integer? or end?[+-]integer?

#: measuring between appends
set s {}
foreach c [split [string repeat xé 20] {}] {append s $c; set last [string index $s end]}
list $last [string length $s] [string bytelength $s\0]
#=> ok é 40 62

#: map takes the first key that fits and reads on
list [string map {ab 1 a 2 1 x {} y} aab1] [string map -nocase {É e AB c} éÉaB] \
    [string map {aa b} aaaaa]
#=> ok 21x eec bba

#: one map in both cases
set m {a 1 B 2}
list [string map $m aAbB] [string map -nocase $m aAbB] [string map $m aAbB]
#=> ok 1Ab2 1122 1Ab2

#: an unbalanced map
list [catch {string map {a b c} x} m] $m $errorCode
#=> ok 1 {char map list unbalanced} {TCL OPERATION MAP UNBALANCED}

#: compare and equal
list [string compare é z] [string compare -nocase -length 2 ABx aby] \
    [string equal -length -1 a ab] [string equal 1 01]
#=> ok 1 0 0 0

#: match
list [string match {*[c-a]?} xxbé] [string match -nocase É* éa] [string match {\*} *] \
    [string match {a[} a]
#=> ok 1 1 1 0

#: case
list [string toupper ßéa] [string totitle {ǆA bC}] [string tolower ABCD 1 2] \
    [string totitle abc end]
#=> ok ßÉA {ǅa bc} AbcD abC

#: trim
list [string trim "\0\u00a0 a b\n"] [string trimleft ééaé é] [string trimright abc {}]
#=> ok {a b} aé abc

#: words
list [string wordstart {ab c_é!} 5] [string wordend {ab c_é!} 3] [string wordend ab 9]
#=> ok 3 6 2

#: repeat reverse and cat
list [string repeat ab -1] [string repeat é 3] [string reverse aé中] [string cat a {} 1 2]
#=> ok {} ééé 中éa a12

#: numbers by width
lmap n {4294967295 4294967296 18446744073709551616 { 0x1f } 08} {
    list [string is integer $n] [string is wideinteger $n] [string is entier $n]
}
#=> ok {1 1 1} {0 1 1} {0 0 1} {1 1 1} {0 0 0}

#: where a class fails
lmap {class s} {alpha é1 double 1.5e+x integer 12.5 list {a {b}c} integer 99999999999 boolean 2} {
    string is $class -failindex i $s; set i
}
#=> ok 1 3 2 2 -1 0

#: the empty string is of every class unless strict
list [string is digit {}] [string is digit -strict {}] [string is list -strict {}]
#=> ok 1 0 1

#: an ambiguous class
string is d 1
#=> error ambiguous class "d": must be alnum, alpha, ascii, control, boolean, digit, double, entier, false, graph, integer, list, lower, print, punct, space, true, upper, wideinteger, wordchar, or xdigit

#: prefixes
list [tcl::prefix all {ant and bee} an] [tcl::prefix longest {ant and} a] \
    [tcl::prefix match {ant bee} b] [tcl::prefix match -error {} {ant} x]
#=> ok {ant and} an bee {}

#: a prefix of two
tcl::prefix match -message insect {ant antlion bee} an
#=> error ambiguous insect "an": must be ant, antlion, or bee

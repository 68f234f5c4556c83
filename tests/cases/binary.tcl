# binary.

#: integers in both orders
binary encode hex [binary format {c s S i I w} 258 1 1 -2 2 3]
#=> ok 0201000001feffffff000000020300000000000000

#: strings are padded
binary encode hex [binary format {a3 A3 a*} x y é]
#=> ok 780000792020e9

#: bits and nibbles
binary encode hex [binary format {b4 B* h3 H*} 1000 101 abc 1f]
#=> ok 01a0ba0c1f

#: moving about
binary encode hex [binary format {a4 X2 a @6 a x} abcd Z Y]
#=> ok 61625a6400005900

#: signed and unsigned
binary scan \xff\xfe\xff\xfe {c cu Su} a b c
list $a $b $c
#=> ok -1 254 65534

#: floats
binary scan [binary format {R q*} 0.5 {1.25 -2}] {R q*} a b
list $a $b
#=> ok 0.5 {1.25 -2.0}

#: scanning stops when data runs out
list [binary scan "a  \0b" {A4 i} a b] $a [info exists b]
#=> ok 1 a 0

#: a wrong count is reported before a bad value
binary format {c c2} x 1
#=> error number of elements in list does not match count

#: a double is not an integer
list [catch {binary format c 1.5} m] $m $errorCode
#=> ok 1 {expected integer but got "1.5"} {TCL VALUE NUMBER}

#: base64
list [binary encode base64 -maxlen 4 -wrapchar | hello] [binary decode base64 "aGVs\nbG8="] \
    [binary encode hex [binary decode base64 =1]]
#=> ok aGVs|bG8= hello 03

#: strict base64
binary decode base64 -strict {aG Vs}
#=> error invalid base64 character " " at position 2

#: uuencode
set t [binary encode uuencode -maxlen 9 abcdefghi]
list $t [binary decode uuencode -strict $t]
#=> ok {&86)C9&5F\n#9VAI\n} abcdefghi

#: a uuencoded line that is cut short
lmap t [list "#86)\n" #86 "#86\n)C"] {binary encode hex [binary decode uuencode $t]}
#=> ok 61626a 616820 616263

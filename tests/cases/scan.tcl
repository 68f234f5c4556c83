# scan.

#: inline results
scan {12 0x1f 017 1.5e2 word é} {%d %i %o %f %s %c}
#=> ok 12 31 15 150.0 word 233

#: leading zeros are decimal
scan 08:09 %d:%d
#=> ok 8 9

#: variables and their count
list [scan {3,x} %d,%d a b] $a [info exists b]
#=> ok 1 3 0

#: the end of input
list [scan {} %d a] [scan x %d a] [scan { } %d] [scan x {%d %d}]
#=> ok -1 0 {} {{} {}}

#: sets
scan {ab]-9é} {%[a-b]%[]-]%[^é]%s}
#=> ok ab \]- 9 é

#: widths and discards
scan 12345abc {%2d%*1d%d%n%1s}
#=> ok 12 45 5 a

#: numbered results
scan {1 2} {%3$d %1$d}
#=> ok 2 {} 1

#: large integers
scan {-1 99999999999999999999 99999999999999999999} {%u %ld %lld}
#=> ok 18446744073709551615 9223372036854775807 99999999999999999999

#: one format with and without variables
set f {%d %d}
list [scan {1 2} $f] [scan {1 2} $f a b] [catch {scan {1 2} $f a} m] $m
#=> ok {1 2} 2 1 {different numbers of variable names and field specifiers}

#: an open set
scan a {%[a}
#=> error unmatched [ in format string

# Integers and indices that do not fit in 32 bits. They also run as WebAssembly.

#: an index is not cut to its low bits
proc pick {list index} { list [catch {lindex $list $index} result] $result }
lmap index {2147483647 -2147483648 4294967295} { pick {a b c} $index }
#=> ok {0 {}} {0 {}} {0 {}}

#: nor is one that is computed
proc pick {list} {
    set index [expr {1 << 32}]
    list [expr {[catch {lindex $list $index} item] || $item eq ""}] [catch {lset list $index x}] $list \
        [expr {[catch {string index abc $index} item] || $item eq ""}]
}
pick {a b c}
#=> ok 1 1 {a b c} 1

#: arithmetic has 64 bits and then more
proc sums {a} { list [expr {$a * $a}] [expr {$a << 31}] [expr {int($a * 4)}] [expr {wide($a) ** 3}] [incr a $a] }
sums 3000000000
#=> ok 9000000000000000000 6442450944000000000 12000000000 27000000000000000000000000000 6000000000

#: a loop counts past 32 bits
proc count {} { for {set i 4294967294} {$i < 4294967298} {incr i} { lappend seen $i }; return $seen }
count
#=> ok 4294967294 4294967295 4294967296 4294967297

#: keys that differ only in their high bits are different
foreach key {0 4294967296 8589934592 1 4294967297} { dict incr d $key; incr a($key) }
list $d [lsort -integer [array names a]] [lsearch -integer -exact {0 4294967296} 4294967296]
#=> ok {0 1 4294967296 1 8589934592 1 1 1 4294967297 1} {0 1 4294967296 4294967297 8589934592} 1

#: format, scan and binary keep 64 bits
list [format {%d %x %lu} 5000000000 -1 -1] [scan 5000000000 %d] [binary scan [binary format w 5000000000] w x] $x
#=> ok {5000000000 ffffffffffffffff 18446744073709551615} 5000000000 1 5000000000

#: hashes order an array in the same way
array set a {alpha 1 beta 2 gamma 3 deltadeltadeltadelta 4 17 5}; array names a
#=> ok 17 deltadeltadeltadelta beta alpha gamma

#: a seed gives the same random numbers
list [expr {srand(4294967301)}] [expr {rand()}]
#=> ok 3.9131846297128054e-5 0.6576889407158312

#: dates beyond 2038
list [clock format 5000000000 -gmt 1] [clock add 5000000000 100 years -gmt 1]
#=> ok {Fri Jun 11 08:53:20 GMT 2128} 8155673600

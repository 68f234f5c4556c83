# tcllib's math::statistics describes two series of 100,000 samples.
package require math::statistics

proc main {count} {
    set seed 5
    for {set i 0} {$i < $count} {incr i} {
        set seed [expr {$seed * 48271 % 2147483647}]
        set x [expr {$seed % 10000 / 100.0}]
        lappend xs $x
        lappend ys [expr {2.5 * $x + $seed % 37}]
    }
    set figures [math::statistics::basic-stats $xs]
    lappend figures [math::statistics::median $ys] [math::statistics::corr $xs $ys]
    lappend figures {*}[lrange [math::statistics::linear-model $xs $ys] 0 1]
    lappend figures {*}[math::statistics::quantiles $xs {0.1 0.9}]
    lappend figures {*}[math::statistics::histogram {25 50 75} $xs]
    lmap figure $figures { format %.6g $figure }
}
puts [main 100000]

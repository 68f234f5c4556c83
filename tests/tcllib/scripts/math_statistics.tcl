package require math::statistics
namespace path math::statistics

set x {2 4 4 4 5 5 7 9 11.5 13}
set y {1 3 2 5 4 8 7 12 10 15}
puts [basic-stats $x]
puts "[mean $x] [median $x] [stdev $x] [pvar $x] [corr $x $y]"
puts [quantiles $x {0.1 0.5 0.9}]
puts [histogram {4 8 12} $x]
puts [linear-model $x $y]
puts [autocorr $y]
puts [interval-mean-stdev $x 0.95]
puts "[pdf-normal 0 1 0.5] [cdf-normal 0 1 1.96] [cdf-students-t 5 2.0] [pdf-poisson 3 2]"
puts [test-2x2 10 20 30 25]
puts [spearman-rank $x $y]
puts [mv-ols {{1 1 2} {2 2 1} {4 3 5} {5 4 3} {7 5 8}}]
puts "[filter v $x {$v > 5}] / [map v $y {$v * $v}] / [samplescount v $x {$v == 4}]"
puts "[catch {mean {}} message] $message"

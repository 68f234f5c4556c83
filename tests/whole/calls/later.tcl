proc halve {n} { expr {$n / 2} }

# Substitution and set take no steps, so only the memory limit stops this in time.
set s [string repeat x 60000]
for {set i 0} 1 {incr i} {
    set a($i,1) $s.1; set a($i,2) $s.2; set a($i,3) $s.3
    set a($i,4) $s.4; set a($i,5) $s.5; set a($i,6) $s.6
}

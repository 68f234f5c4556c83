# Each trace fires the next twice, with commands that take no step themselves.
for {set i 0} {$i < 40} {incr i} {
    set next ::v[expr {$i + 1}]
    trace add variable v$i write "set $next 0; incr $next ;#"
}
set v0 1

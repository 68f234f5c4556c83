# Writes a web server's log, and takes it apart with regular expressions.
proc entry {n} {
    set host 10.[expr {$n % 7}].[expr {$n % 251}].[expr {$n * 7 % 256}]
    set verb [lindex {GET GET POST PUT} [expr {$n % 4}]]
    set status [lindex {200 200 200 404 500} [expr {$n % 5}]]
    format {%s [%02d:%02d] "%s /shop/item%d.html?user=u%d" %d %d} $host \
        [expr {$n / 60 % 24}] [expr {$n % 60}] $verb [expr {$n % 300}] [expr {$n % 41}] \
        $status [expr {$n * 37 % 9000}]
}
proc main {count} {
    set pattern {^([\d.]+) \[(\d\d):\d\d\] "([A-Z]+) ([^"]*)" (\d{3}) (\d+)$}
    set bytes 0
    set masked 0
    for {set n 0} {$n < $count} {incr n} {
        set line [entry $n]
        if {![regexp $pattern $line -> host hour verb path status size]} {
            error "cannot read $line"
        }
        incr bytes $size
        if {[regexp {^[45]} $status]} { incr failures($verb) }
        regsub -all {\d+} $path N shape
        incr shapes($shape)
        incr masked [llength [regexp -all -inline {[a-z]+} $path]]
    }
    list $bytes $masked $failures(GET) [array get shapes]
}
puts [main 20000]

package require cmdline

set argv0 tool.tcl
set options {{verbose "say more"} {level.arg 3 "how hard to try"} {key.arg.secret "" "hidden"}}
set words {-verbose -level 9 -- -file other}
puts "[lsort -stride 2 [cmdline::getoptions words $options]] / $words"
set words {-level=4 -unknown file}
puts "[lsort -stride 2 [cmdline::getKnownOptions words $options]] / $words"
set words {-a -b x -c}
while {[set status [cmdline::getopt words {a b.arg} option value]] > 0} { puts "$option=$value" }
puts "$status $value"
set words {-n 12 -r many}
while {[set status [cmdline::typedGetopt words {n.integer r.double} option value]] > 0} {
    puts "$option=$value"
}
puts "$status $value"
set words -help
try { cmdline::getoptions words $options {FILE:} } trap {CMDLINE USAGE} usage { puts $usage }

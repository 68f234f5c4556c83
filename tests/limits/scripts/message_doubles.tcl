# Each message holds the last one twice.
set x hello
while 1 { catch {tcl::prefix match -message $x {} $x} x }

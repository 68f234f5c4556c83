# Work on big integers must take steps. Every value here is under 64 KiB.
set x [expr {3**330000}]; set y [expr {3**165000}]
eval [string repeat {set z [expr {$x/$y}];} 3000]

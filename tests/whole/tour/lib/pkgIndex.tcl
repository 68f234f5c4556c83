package ifneeded own 1.0 [list source [file join $dir own.tcl]]

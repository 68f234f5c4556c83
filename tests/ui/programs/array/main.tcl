source [file join [file dirname [info script]] tally.tcl]
set seen 0
tally seen apple

source [file join [file dirname [info script]] log.tcl]
note started

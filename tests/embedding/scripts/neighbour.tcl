source [file join [file dirname [info script]] windows.tcl]

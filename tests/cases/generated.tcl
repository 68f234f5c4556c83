# Faults that the generated programs found, each reduced to its cause.

#: variable sets nothing when it cannot make the link
proc p {y} { variable y 5 }
list [catch {p 1} m] $m [info exists ::y]
#=> ok 1 {variable "y" already exists} 0

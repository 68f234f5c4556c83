set seen [file tail [info script]]
incr x
return "x is $x"
error unreached

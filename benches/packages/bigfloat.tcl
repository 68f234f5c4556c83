# Works out roots and logarithms to 60 digits.
package require math::bigfloat
namespace import math::bigfloat::*
set digits 0
for {set i 2} {$i < 400} {incr i} {
    set x [fromstr $i.25 60]
    set text [tostr [add [sqrt $x] [log $x]]]
    incr digits [string range [string map {. ""} $text] 0 8]
}
puts $digits

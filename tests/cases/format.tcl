# format.

#: integers
format {%5d|%-5d|%05d|%+.3d|% d|%hd|%u} 42 42 -42 7 7 65535 -1
#=> ok    42|42   |-0042|+007| 7|-1|18446744073709551615

#: other bases
format {%#x|%#X|%#o|%#b|%08x|%llx} 255 255 8 5 48879 -1208925819614629174706176
#=> ok 0xff|0XFF|010|0b101|0000beef|-100000000000000000000

#: a big integer wraps unless ll
format {%d %lld} 18446744073709551617 18446744073709551617
#=> ok 1 18446744073709551617

#: doubles
format {%.2f|%8.3e|%g|%g|%#g|%G|%-7.1f|%07.1f|%.0f} 2.675 12345.678 100000 1000000 1 1e-10 1 -1 2.5
#=> ok 2.67|1.235e+04|100000|1e+06|1.00000|1E-10|1.0    |-0001.0|2

#: infinity is padded with spaces
format {%06f|%E} Inf -Inf
#=> ok    inf|-INF

#: strings are measured in characters
format {%4s|%-4s|%.2s|%04s|%c} é 中 éèà a 233
#=> ok    é|中   |éè|000a|é

#: widths from arguments
format {%*d|%*d|%.*f} 4 1 -4 2 1 0.25
#=> ok    1|2   |0.2

#: numbered arguments
format {%2$s %1$s %2$s %%} a b
#=> ok b a b %

#: mixed numbering
format {%1$s %s} a b
#=> error cannot mix "%" and "%n$" conversion specifiers

#: too few arguments
format {%d %d} 1
#=> error not enough arguments for all format specifiers

#: a bad value is reported before a bad specifier
format {%d %y} x 1
#=> error expected integer but got "x"

#: one format many times
set f %03d
lmap n {1 22 333} {format $f $n}
#=> ok 001 022 333

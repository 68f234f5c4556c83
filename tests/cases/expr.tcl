# Numbers, operators and math functions. Each case runs in a new interpreter; the line after it is
# what tclsh 8.6.13 gives: the result, or the error message.

#: integer spellings
lmap n {0x1F 0b101 0o17 017 +5 -0 { 12 } 0X0a} { expr {$n + 0} }
#=> ok 31 5 15 15 5 0 12 10

#: double spellings
lmap n {1. .5 1e3 1.5E-3 08.5 09e1 inf -Infinity 1e999 1e-999} { expr {$n * 1} }
#=> ok 1.0 0.5 1000.0 0.0015 8.5 90.0 Inf -Inf Inf 0.0

#: doubles print with the fewest digits
lmap n {0.1 1e15 1e16 1e17 1e-4 1e-5 123456789012345678.0 5e-324 -0.0 1.7976931348623157e308} {
    expr {$n * 1}
}
#=> ok 0.1 1000000000000000.0 10000000000000000.0 1e+17 0.0001 1e-5 1.2345678901234568e+17 5e-324 -0.0 1.7976931348623157e+308

#: a lone operand takes its usual spelling only if it is a number
lmap n {0x10 { 1.50 } 08 abc {}} { expr {$n} }
#=> ok 16 1.5 08 abc {}

#: operands that are not numbers
lmap n {abc {} 08 0o9 nan 1.5} { catch {expr {$n & 1}} message; set message }
#=> ok {can't use non-numeric string as operand of "&"} {can't use empty string as operand of "&"} {can't use invalid octal number as operand of "&"} {can't use invalid octal number as operand of "&"} {can't use non-numeric floating-point value as operand of "&"} {can't use floating-point value as operand of "&"}

#: the left operand is blamed first
set a 1.5; set b x
list [catch {expr {$a % $b}} message] $message $errorCode
#=> ok 1 {can't use floating-point value as operand of "%"} {ARITH DOMAIN {floating-point value}}

#: division rounds down and the remainder takes the divisor's sign
lmap {a b} {7 2 -7 2 7 -2 -7 -2 -9223372036854775808 -1} { list [expr {$a / $b}] [expr {$a % $b}] }
#=> ok {3 1} {-4 1} {-4 -1} {3 -1} {9223372036854775808 0}

#: dividing by zero
set zero 0
list [expr {1.0 / $zero}] [catch {expr {1 % $zero}}] $errorCode [catch {expr {0.0 / $zero}}] $errorCode
#=> ok Inf 1 {ARITH DIVZERO {divide by zero}} 1 {ARITH DOMAIN {domain error: argument not in valid range}}

#: integers grow past 64 bits and come back
set most 9223372036854775807
list [expr {$most + 1}] [expr {$most * $most}] [expr {-(-$most - 1)}] [expr {($most + 1) - 1}]
#=> ok 9223372036854775808 85070591730234615847396907784232501249 9223372036854775808 9223372036854775807

#: bits of big negative integers are two's complement
set n [expr {-(2**70) - 5}]
list [expr {$n & 0xff}] [expr {$n | 1}] [expr {$n ^ -1}] [expr {~$n}] [expr {$n >> 68}]
#=> ok 251 -1180591620717411303429 1180591620717411303428 1180591620717411303428 -5

#: shifts
lmap {a b} {1 62 1 63 -1 63 3 64 0 99999999999999999999} { list [expr {$a << $b}] [expr {-$a >> $b}] }
#=> ok {4611686018427387904 -1} {9223372036854775808 -1} {-9223372036854775808 0} {55340232221128654848 -1} {0 0}

#: shifts that fail
lmap b {-1 2147483648} { catch {expr {1 << $b}} message; set message }
#=> ok {negative shift argument} {integer value too large to represent}

#: powers
lmap {a b} {2 62 2 64 -3 41 2 -1 -1 -3 0 0 1 99999999999999999999 2.0 -1 4 0.5} { expr {$a ** $b} }
#=> ok 4611686018427387904 18446744073709551616 -36472996377170786403 0 -1 1 1 0.5 2.0

#: powers that fail
lmap {a b} {0 -1 0.0 -1 -8 0.5 2 268435456} { catch {expr {$a ** $b}} message; set message }
#=> ok {exponentiation of zero by negative power} {exponentiation of zero by negative power} {domain error: argument not in valid range} {exponent too large}

#: integers and doubles compare exactly
set n 9007199254740993; set huge [expr {10**400}]
list [expr {$n == 9007199254740992.0}] [expr {$n > 9007199254740992.0}] [expr {$huge < Inf}]
#=> ok 0 1 1

#: NaN is unordered
set n NaN
list [expr {$n == $n}] [expr {$n != $n}] [expr {$n < 1}] [expr {$n >= 1}] [expr {$n eq $n}]
#=> ok 0 1 0 0 1

#: comparison falls back on strings
lmap {a b} {10 9 10 9x 0x10 16 a B {} 0} { list [expr {$a < $b}] [expr {$a == $b}] }
#=> ok {0 0} {1 0} {0 1} {0 0} {1 0}

#: membership compares strings
set l {1 0x2 {a b}}
list [expr {1 in $l}] [expr {2 in $l}] [expr {"a b" ni $l}] [expr {1.0 in $l}]
#=> ok 1 0 0 0

#: booleans
lmap b {yes of TRUE n 0.0 0x1 { 2}} { expr {!$b} }
#=> ok 0 1 0 1 1 0 0

#: words that are not booleans
lmap b {o { yes} 08 nan} { catch {expr {$b && 1}} message; set message }
#=> ok {expected boolean value but got "o"} {expected boolean value but got " yes"} {expected boolean value but got "08" (looks like invalid octal number)} {floating point value is Not a Number}

#: rounding to integers
lmap x {2.5 -2.5 0.49999999999999994 1e30} {
    list [expr {round($x)}] [expr {entier($x)}] [expr {int($x)}]
}
#=> ok {3 2 2} {-3 -2 -2} {0 0 0} {1000000000000000019884624838656 1000000000000000019884624838656 5076964154930102272}

#: ceil and floor never cross an integer that a double cannot hold
set huge [expr {10**400}]
list [expr {ceil(9007199254740993)}] [expr {floor(9007199254740995)}] [expr {floor($huge)}]
#=> ok 9007199254740994.0 9007199254740994.0 1.7976931348623157e+308

#: square roots of large numbers
list [expr {isqrt(2**64 - 1)}] [expr {isqrt(1e40)}] [expr {sqrt(10**400)}] [expr {isqrt(15.9)}]
#=> ok 4294967295 100000000000000001518 1e+200 3

#: abs, max and min
list [expr {abs(-9223372036854775808)}] [expr {abs(-0.0)}] [expr {max(1, 1.0, "0x1")}] [expr {min(2, 1.5)}]
#=> ok 9223372036854775808 0.0 1 1.5

#: functions outside their domain
lmap e {sqrt(-1) sqrt(-1)+1 isqrt(-1) log(-1) fmod(1,0) int(Inf) sin("a") abs("08") sin() max()} {
    catch {expr $e} message; set message
}
#=> ok {domain error: argument not in valid range} {can't use non-numeric floating-point value as operand of "+"} {square root of negative argument} {domain error: argument not in valid range} {domain error: argument not in valid range} {integer value too large to represent} {expected floating-point number but got "a"} {expected number but got "08" (looks like invalid octal number)} {not enough arguments for math function "sin"} {not enough arguments to math function "max"}

#: a seeded generator repeats tclsh's numbers
list [expr {srand(1)}] [expr {rand()}] [expr {srand(0)}] [expr {srand(2**70 + 5)}]
#=> ok 7.826369259425611e-6 0.13153778814316625 0.24257829889775176 3.9131846297128054e-5

#: operators as commands
namespace path ::tcl::mathop
list [+] [* 2 3 4] [- 5] [- 5 1 1] [/ 4] [** 2 3 2] [&] [< 1 2 2] [<= 1 2 2] [eq] [ni a {b c}]
#=> ok 0 24 -5 3 0.25 512 -1 0 1 1 1

#: an operator's usage repeats the name that was written
namespace path ::tcl::mathop
lmap call {{% 1} - {tcl::mathop::in a}} { catch $call message; set message }
#=> ok {wrong # args: should be "% integer integer"} {wrong # args: should be "- value ?value ...?"} {wrong # args: should be "tcl::mathop::in value list"}

#: tcl_precision rounds what is printed
set third [expr {1 / 3.0}]
set tcl_precision 4
set shown [join [list [expr {$third * 2}] [expr {$third / 1e6}] [expr {$third * 1e6}] $tcl_precision]]
catch {set tcl_precision 18} message
set tcl_precision 0
list $shown $message
#=> ok {0.6667 3.333e-07 333300.0 4} {can't set "tcl_precision": improper value for precision}

#: a negated condition is blamed as a condition
proc p {s} {
    list [catch {if {!$s} {}} m] $m [catch {expr {1 && !$s}} m] $m [catch {expr {!$s}} m] $m [catch {while {!!$s} {}} m] $m
}
p x
#=> ok 1 {expected boolean value but got "x"} 1 {expected boolean value but got "x"} 1 {can't use non-numeric string as operand of "!"} 1 {can't use non-numeric string as operand of "!"}

#: sixteen digits of precision are rounded, not shortened
set tcl_precision 16; set shown [string cat <[expr {9.675e21 * 1}]>]; set tcl_precision 0; set shown
#=> ok <9.674999999999999e+21>

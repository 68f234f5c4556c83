# What would break the quick paths within built-in commands.

#: two elements are sorted as more are
lmap {options pair} {
    {} {b a} {} { a   b } -decreasing {a b} -unique {a a} {-unique -nocase} {a A} -nocase {B a}
    {-decreasing -nocase} {a A} -integer {0x10 9} {-integer -unique} {1 01} -real {1e1 2}
    -indices {b a} {-index 1} {{a z} {b y}} {-stride 2} {b a} -dictionary {a10 a9}
} { lsort {*}$options $pair }
#=> ok {a b} {a b} {b a} a A {a B} {a A} {9 0x10} 01 {2 1e1} {1 0} {{b y} {a z}} {b a} {a9 a10}

#: the first fault of two elements is the one reported
list [catch {lsort -integer -index 1 {{a x} b}} message] $message \
    [catch {lsort -real {1 y}} message] $message [catch {lsort -index 1 {a {b c}}} message] $message
#=> ok 1 {expected integer but got "x"} 1 {expected floating-point number but got "y"} 1 {element 1 missing from sublist "a"}

#: integers in dictionary order
lmap pair {{10 9} {-10 -9} {-1 1} {007 7} {7 007} {0 00}} { lsort -dictionary $pair }
#=> ok {9 10} {-9 -10} {-1 1} {7 007} {7 007} {0 00}

#: integers, short texts and NUL sort as text
set all [list 10 9 -1 -10 12345678 123456789 -1234567 -12345678 ab abcdefgh abcdefghi {} a 9 ab \
    \0 abcdefg\0 abcdefg~ abcdefg\0a 1.5 [expr {5 + 5}]]
string map {\0 @} [list [lsort $all] [lsort -unique -decreasing $all] [lsort -indices $all]]
#=> ok {{} -1 -10 -1234567 -12345678 1.5 10 10 12345678 123456789 9 9 a ab ab abcdefgh abcdefghi abcdefg~ abcdefg@ abcdefg@a @} {@ abcdefg@a abcdefg@ abcdefg~ abcdefghi abcdefgh ab a 9 123456789 12345678 10 1.5 -12345678 -1234567 -10 -1 {}} {11 2 3 6 7 19 0 20 4 5 1 13 12 8 14 9 10 17 16 18 15}

#: an exact search for an integer
list [lsearch -exact -integer {1 0x10 16} 16] [lsearch -all -not -exact -integer {1 01 2} 1] \
    [catch {lsearch -exact -integer {1 x 2} 2} message] $message [lsearch -exact -integer {2 x} 2]
#=> ok 1 2 1 {expected integer but got "x"} 0

#: the ends of a pattern with one star do not overlap
set texts [list a aa aba ab {} 12 1.5 a*a \u00e9a [list a a]]
foreach text $texts { set array($text) 1; dict set dict $text 1 }
lmap pattern [list a*a * a* *a 1* *5 a** a*? {a\*a} {[a]*} \u00e9* *b*] {
    list [lsearch -all $texts $pattern] [llength [array names array $pattern]] \
        [llength [dict keys $dict $pattern]] [dict size [dict filter $dict key $pattern ab]]
}
#=> ok {{1 2 7 9} 4 4 5} {{0 1 2 3 4 5 6 7 8 9} 10 10 10} {{0 1 2 3 7 9} 6 6 6} {{0 1 2 7 8 9} 6 6 7} {{5 6} 2 2 3} {6 1 1 2} {{0 1 2 3 7 9} 6 6 6} {{1 2 3 7 9} 5 5 5} {7 1 1 2} {{0 1 2 3 7 9} 6 6 6} {8 1 1 2} {{2 3} 2 2 2}

#: a pattern with one star ignores case when asked
lsearch -all -nocase {Ab aB c} a*B
#=> ok 0 1

#: ranges of a short text
lmap {first last} {0 0 1 2 2 3 2 2 -1 20 7 7 7 8 8 8 8 9 9 20 3 2 1 end 4 5} {
    set part [string range ab12-5yz $first $last]
    list $part [string is integer -strict $part] [expr {$part eq "12"}]
}
#=> ok {a 0 0} {b1 0 0} {12 1 1} {1 1 0} {ab12-5yz 0 0} {z 0 0} {z 0 0} {{} 0 0} {{} 0 0} {{} 0 0} {{} 0 0} {b12-5yz 0 0} {-5 1 0}

#: short texts are tested, trimmed and compared
list [string is alpha ab_] [string is wordchar ab_] [string is xdigit fF0] [string is upper AB] \
    [string is alpha -failindex at ab1c] $at [string trim abba] [string trim abba a] \
    [string compare ab abc] [string compare 10 9] [string compare z \u00e9] [string compare {} {}]
#=> ok 0 1 1 1 0 2 abba bb -1 -1 -1 0

#: keys of a map that agree in eight bytes, or that pass the end of the text
set map [list abcdefghi 1 abcdefghj 2 abcdefgh 3 ab\0 4 ab 5 {} 6 \u00e9 7 x {} y yy]
lmap text [list abcdefghjabcdefghi abcdefghk abcdefg ab ab\0 \u00e9xy] { string map $map $text }
#=> ok 21 3k 5cdefg 5 4 7yy

#: anchored patterns whose first character decides
list [regexp {^a} b] [regexp {^a} {}] [regexp {^a*} b] [regexp {^$} {}] [regexp -nocase {^a} A] \
    [regexp -line {^a} b\na] [regexp -start 1 {\Aa} ba] [regexp {^a|b} cb] [regexp {^(?=b)} b] \
    [regexp {^(a?)\1b} b] [regexp {^[^a]} \u00e9] [regsub -all {^a} aab -]
#=> ok 0 0 1 1 1 1 1 1 1 1 1 -ab

#: one pattern is tried with and without case
set pattern {^a+}
lmap option {-regexp -nocase -regexp} {
    switch -regexp {*}[lsearch -all -inline $option -n*] -- A $pattern { list 1 } default { list 0 }
}
#=> ok 0 1 0

#: equal commands in subst each run
set n 0
list [subst {[incr n] [incr n] [if {$n == 2} continue][incr n][if {$n == 2} continue]}] \
    [subst {[set n][proc set args { return new }][set n]}]
#=> ok {1 2 3} 3new

#: one text is substituted with other switches
set x 1; set text {$x [set x]}
list [subst $text] [subst -novariables -nocommands $text] [subst -nocommands $text]
#=> ok {1 1} {$x [set x]} {1 [set x]}

#: format of one character
list [format %c 65] [format %c 48] [expr {[format %c 55] + 1}] [format %c 65 66] \
    [catch {format %c x} message] $message [catch {format %c} message] $message
#=> ok A 0 8 A 1 {expected integer but got "x"} 1 {not enough arguments for all format specifiers}

#: integers in other bases
lmap n {0 1 8 255 -1 0x4000000000000000} { format {%x %X %o %b %hx %#llx} $n $n $n $n $n $n }
#=> ok {0 0 0 0 0 0x0} {1 1 1 1 1 0x1} {8 8 10 1000 8 0x8} {ff FF 377 11111111 ff 0xff} {ffffffffffffffff FFFFFFFFFFFFFFFF 1777777777777777777777 1111111111111111111111111111111111111111111111111111111111111111 ffff -0x1} {4000000000000000 4000000000000000 400000000000000000000 100000000000000000000000000000000000000000000000000000000000000 0 0x4000000000000000}

#: doubles are rounded by their exact value, and halves to even
lmap x {0.5 1.5 2.5 0.125 0.375 1.005 0.045 9.995 99.5 0.0 -0.004 1e-30 4503599627370497.0 1e19} {
    format {%.0f %.2f %#.0f %.19f %.20f} $x $x $x $x $x
}
#=> ok {0 0.50 0. 0.5000000000000000000 0.50000000000000000000} {2 1.50 2. 1.5000000000000000000 1.50000000000000000000} {2 2.50 2. 2.5000000000000000000 2.50000000000000000000} {0 0.12 0. 0.1250000000000000000 0.12500000000000000000} {0 0.38 0. 0.3750000000000000000 0.37500000000000000000} {1 1.00 1. 1.0049999999999998934 1.00499999999999989342} {0 0.04 0. 0.0449999999999999983 0.04499999999999999833} {10 9.99 10. 9.9949999999999992184 9.99499999999999921840} {100 99.50 100. 99.5000000000000000000 99.50000000000000000000} {0 0.00 0. 0.0000000000000000000 0.00000000000000000000} {-0 -0.00 -0. -0.0040000000000000001 -0.00400000000000000008} {0 0.00 0. 0.0000000000000000000 0.00000000000000000000} {4503599627370497 4503599627370497.00 4503599627370497. 4503599627370497.0000000000000000000 4503599627370497.00000000000000000000} {10000000000000000000 10000000000000000000.00 10000000000000000000. 10000000000000000000.0000000000000000000 10000000000000000000.00000000000000000000}

#: doubles near a power of ten
lmap x {1.0 9.9999995 9.9999994 999.9999999999999 1000.0 0.001 0.00099999999 1.25 2.5 123456.5 0.0} {
    format {%g %e %.0e %.1e %.16e %.3g} $x $x $x $x $x $x
}
#=> ok {1 1.000000e+00 1e+00 1.0e+00 1.0000000000000000e+00 1} {10 9.999999e+00 1e+01 1.0e+01 9.9999994999999995e+00 10} {10 9.999999e+00 1e+01 1.0e+01 9.9999994000000001e+00 10} {1000 1.000000e+03 1e+03 1.0e+03 9.9999999999999989e+02 1e+03} {1000 1.000000e+03 1e+03 1.0e+03 1.0000000000000000e+03 1e+03} {0.001 1.000000e-03 1e-03 1.0e-03 1.0000000000000000e-03 0.001} {0.001 1.000000e-03 1e-03 1.0e-03 9.9999999000000006e-04 0.001} {1.25 1.250000e+00 1e+00 1.2e+00 1.2500000000000000e+00 1.25} {2.5 2.500000e+00 2e+00 2.5e+00 2.5000000000000000e+00 2.5} {123456 1.234565e+05 1e+05 1.2e+05 1.2345650000000000e+05 1.23e+05} {0 0.000000e+00 0e+00 0.0e+00 0.0000000000000000e+00 0}

#: binary numbers of each width, and the first that is bad
list [binary encode hex [binary format {c* S2 i W R  c02} {1 -1 256} {1 2} 3 4 5 {6 7}]] \
    [catch {binary format c*c {1 x} y} message] $message
#=> ok 01ff000001000203000000000000000000000440a000000607 1 {expected integer but got "x"}

#: whether one command exists
namespace eval n { proc p {} {}; namespace eval m {} }
proc p {} {}; proc q {} {}
lmap name {::p ::::p ::n::p ::n:::p n::p p q r ::r ::n::q ::*::p} {
    list [info commands $name] [namespace eval n [list info commands $name]]
}
#=> ok {::p ::p} {::p ::p} {::n::p ::n::p} {::n::p ::n::p} {::n::p {}} {p p} {q q} {{} {}} {{} {}} {{} {}} {{} {}}

#: a command on the path exists
namespace eval a { proc p {} {} }
namespace eval b { namespace path ::a; list [info commands p] [info commands ::b::p] }
#=> ok p {}

#: array commands on a local fire its traces
proc p {} {
    set scalar 1; set plain(k) 1; upvar 0 plain other plain(k) element
    trace add variable late array {apply {{name args} { uplevel 1 [list set ${name}(k) 1] }}}
    list [array exists scalar] [array exists other] [array exists element] [array exists none] \
        [array exists late]
}
p
#=> ok 0 1 0 0 1

#: what leaves a command incomplete
lmap text [list {a b} a\} {a $b(} {a "} {a [} a\\\n "a \$\{" {}] { info complete $text }
#=> ok 1 1 0 0 0 0 0 1

#: a script with spaces around it is cancelled by its text
after 1000 { list }; after 1000 list a
after cancel { list }; after cancel list a
after info
#=> ok

#: the parts of names with tildes
lmap name {a/~b ./~b /~b a/~b/c / // a// {}} {
    list [file dirname $name] [file tail $name] [file split $name]
}

# Only on Unix.
#=> ok {a ./~b {a ./~b}} {. ./~b {. ./~b}} {/ ./~b {/ ./~b}} {a/~b c {a ./~b c}} {/ {} /} {/ {} /} {. a a} {. {} {}}

#: a link below the working directory is followed
close [file tempfile folder]; file delete $folder; file mkdir $folder/real
set before [pwd]; cd $folder; file link link real
set names [list [file normalize link/a] [file normalize ../[file tail $folder]/link/a] [file normalize link]]
set names [string map [list [pwd] {}] $names]
cd $before; file delete -force $folder
set names
#=> ok /real/a /real/a /link

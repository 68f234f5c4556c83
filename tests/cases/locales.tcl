# Locales and time zones of clock.

#: a locale with a numeric format
clock format 86400 -gmt 1 -locale en_GB -format %Y-%m-%d
#=> ok 1970-01-02

#: locales changed calendars at different times
lmap locale {c en_GB fr de_AT ru el} { clock format -9000000000 -gmt 1 -locale $locale -format %m-%d }
#=> ok 10-19 10-09 10-19 10-19 10-09 10-09

#: the default locale has no eras, and two digits for numerals
list [clock format 1000000000 -gmt 1 -format {%EY %EC %Ey %EE %Od %Ou}] [clock scan 21 -gmt 1 -base 0 -format %Od] [catch {clock scan 20 -format %EC}]
#=> ok {2001 20 01 C.E. 09 07} 1728000 1

#: :localtime follows env(TZ)
set env(TZ) JST-9
clock format 0 -timezone :localtime -format {%H %Z}
#=> ok 09 +0900

#: TZ names no zone
set env(TZ) Nowhere/Special
clock format 1000000 -format {%Y %H %Z}
#=> ok 1970 13 +0000

#: TZ is a rule, in forms that POSIX has and lacks
lmap rule {JST-9 <+03>-3 X3 AAA-25 AAA-3:30:15 AAA3x AAA3BBB1 CET-1CEST AAA3BBB,60/1,300 +0530} {
    set env(TZ) $rule
    clock format 1720000000 -format {%R %z %Z}
}
#=> ok {18:46 +0900 JST} {12:46 +0300 +03} {06:46 -0300 X} {10:46 +2500 AAA} {13:16 +033015 AAA} {07:46 -0200 x} {08:46 -0100 BBB} {11:46 +0200 CEST} {07:46 -0200 BBB} {15:16 +0530 +0530}

#: TCL_TZ comes first, and the C library knows nothing of it
set env(TZ) JST-9
lmap name {EST5 Bogus {}} {
    set env(TCL_TZ) $name
    list [clock format 0 -format {%H %Z}] [clock format 0 -format %H -timezone :localtime]
}
#=> ok {{19 EST} 09} {{09 +0900} 09} {{09 JST} 09}

#: unsetting TZ gives the machine's zone
unset -nocomplain env(TZ)
set before [clock format 0]
set env(TZ) AAA-3:21
set during [clock format 0]
unset env(TZ)
list $during [expr {[clock format 0] eq $before}]

# Only on Unix.
# Needs an installed Tcl and the system's time zone database.
#=> ok {Thu Jan 01 03:21:00 AAA 1970} 1

#: TZ names a file
set env(TZ) :/etc/localtime
clock format 1000000 -format %Y
#=> ok 1970

#: TZ names a location, or its file
lmap name {:Asia/Tokyo Asia/Tokyo posix/Asia/Tokyo :/usr/share/zoneinfo/Asia/Tokyo /usr/share/zoneinfo/Europe/Paris /dev/zero} {
    set env(TZ) $name
    list [clock format 1720000000 -format {%R %Z}] [clock format 1720000000 -format %R -timezone :localtime]
}
#=> ok {{18:46 JST} 18:46} {{18:46 JST} 18:46} {{18:46 JST} 18:46} {{18:46 +0900} 18:46} {{11:46 +0200} 11:46} {{09:46 +0000} 09:46}

#: a locale's names
clock format 86400 -gmt 1 -locale de -format {%A %B}
#=> ok Freitag Januar

#: a locale takes from its language what it does not have, and an unknown one is the default
lmap locale {de_AT DE_de.UTF-8 de_DE@euro de-DE xx_YY ../msgs/de} { clock format 0 -gmt 1 -locale $locale -format {%B %x} }
#=> ok {Jänner 1970-01-01} {Januar 01.01.1970} {Januar 01.01.1970} {January 01/01/1970} {January 01/01/1970} {January 01/01/1970}

#: every catalogue words every group
set format {%a %A %b %B %c %x %X %r %p %P %+ %Ec %Ex %EX %EY %EE %Od %OH}
foreach file [lsort [glob -tails -directory [info library]/msgs *.msg]] {
    foreach time {1000000000 86399 -3000000000} {
        append all [clock format $time -gmt 1 -locale [file rootname $file] -format $format]
    }
}
zlib crc32 [encoding convertto utf-8 $all]
#=> ok 4199784796

#: the eras of Japan
lmap time {-3061011601 -3061011600 600220799 600220800} { clock format $time -gmt 1 -locale ja -format %EY }
#=> ok 西暦1872 明治05 昭和64 平成01

#: names are scanned in any case, and by any start that is not ambiguous
lmap {locale format text} {
    de {%d %B %Y} {3 MÄRZ 2001}   de {%d %b %Y} {3 Mä 2001}   de {%d %b %Y} {3 March 2001}
    de {%I %p} {3 nachm.}   de {%Y%m%d %EE} {00100101 v. Chr.}   de %x 03.04.2001   de %a M
    ja {%b %d} {11 3}   ja {%b %d} {1 3}   zh %Od 二十   zh %EX 一时四十六分四十秒
} {
    try { clock scan $text -gmt 1 -base 0 -locale $locale -format $format } on error {} { list no }
}
#=> ok 983577600 983577600 no 54000 -62451388800 986256000 no 26438400 no 1641600 6400

#: current is the locale of msgcat
package require msgcat
msgcat::mclocale fr
list [clock format 0 -gmt 1 -locale current -format %B] [clock format 0 -gmt 1 -format %B]
#=> ok janvier January

#: a script can add a locale with msgcat
package require msgcat
namespace eval ::tcl::clock { ::msgcat::mcset qq MONTHS_FULL {a b c d e f g h i j k l} }
clock format 1000000000 -gmt 1 -locale qq -format {%B %b}
#=> ok i Sep

# clock. Time zones are given by rule, so that the system needs no database of them.

#: the units agree
set s [clock seconds]
lmap n [list [expr {[clock milliseconds] / 1000}] [expr {[clock microseconds] / 1000000}] [expr {[clock clicks -milliseconds] / 1000}]] {
    expr {$n >= $s && $n < $s + 600}
}
#=> ok 1 1 1

#: the default format
clock format 1234567890 -gmt 1
#=> ok Fri Feb 13 23:31:30 GMT 2009

#: every group
clock format 1104555906 -gmt 1 -format {%A %B %C %e %G-%V-%u %I%P %j %J %k %N %s %U %W %w %y %z %D %r %Od %% %F}
#=> ok Saturday January 20  1 2004-53-6 05am 001 2453372  5  1 1104555906 00 00 6 05 +0000 01/01/2005 05:05:06 am 01 % %F

#: early dates are julian
list [clock format -12219292801 -gmt 1 -format %Y-%m-%d] \
    [clock format -12219292800 -gmt 1 -format %Y-%m-%d] \
    [clock format -8000000000 -gmt 1 -locale en_US -format %D] \
    [clock format -70000000000 -gmt 1 -format {%Y %EE}]
#=> ok 1582-10-04 1582-10-15 06/17/1716 {0250 B.C.E.}

#: offsets and rules
lmap zone {+0530 -01:02:03 EST5EDT,M3.2.0,M11.1.0 AAA-1BBB} {
    clock format 1720000000 -timezone $zone -format {%T %z %Z}
}
#=> ok {15:16:40 +0530 +0530} {08:44:37 -010203 -01:02:03} {05:46:40 -0400 EDT} {11:46:40 +0200 BBB}

#: an unknown zone
clock format 0 -timezone :Nowhere/Town
#=> error time zone ":Nowhere/Town" not found

#: two ways to name a zone
clock format 0 -gmt 1 -timezone +0100
#=> error cannot use -gmt and -timezone in same call

#: months end where they can
lmap {n unit} {1 month 13 months -1 year 2 weeks 36 hours} {
    clock format [clock add 1706659200 $n $unit -gmt 1] -gmt 1 -format %D
}
#=> ok 02/29/2024 02/28/2025 01/31/2023 02/14/2024 02/01/2024

#: a day is not always 24 hours
set z EST5EDT,M3.2.0,M11.1.0
list [clock add 1710000000 1 day -timezone $z] [clock add 1710000000 24 hours -timezone $z]
#=> ok 1710082800 1710086400

#: times that are skipped or repeated
lmap {zone time} {AAA5BBB {2024-03-10 02:30} AAA5BBB {2024-11-03 01:30} AAA-1BBB {2024-03-31 02:30} AAA-1BBB {2024-10-27 02:30}} {
    clock scan $time -format {%Y-%m-%d %R} -timezone $zone
}
#=> ok 1710055800 1730611800 1711845000 1729992600

#: an unknown unit
clock add 0 1 eon
#=> error unknown unit "eon", must be  years, months, weeks, days, hours, minutes or seconds

#: scanning with a format
lmap {text format} {2004115 %Y%m%d {1 SEPT 37 1:02 pm} {%d %b %y %I:%M %p} {2009-53-7} %G-%V-%u {2001-14-00} %Y-%m-%d {12:00 est} {%R %Z} {9 -01:30} {%H %z} tue %a} {
    clock scan $text -format $format -gmt 1 -base 1000000000
}
#=> ok 1099612800 2135422920 1262476800 1012435200 999968400 1000031400 999561600

#: a string that does not fit
clock scan 04-1-5 -format %Y-%m-%d
#=> error input string does not match supplied format

#: dates in free form
lmap text {{2004-03-05 10:11:12} 20040305T101112 {Fri, 05 Mar 2004 10:11:12 -0500} {Mar 5 10:11 pm PST 2004} 3/5/04} {
    clock scan $text -gmt 1 -base 1000000000
}
#=> ok 1078481472 1078481472 1078499472 1078553460 1078444800

#: relative times in free form
lmap text {now tomorrow {2 hours ago} {next monday} {last friday} {1/31/2004 +1 month} {next january}} {
    clock scan $text -gmt 1 -base 1000000000
}
#=> ok 1000000000 1000080000 999992800 1000684800 999820800 1078012800 1010534400

#: nonsense in free form
list [catch {clock scan soon} m] $m [catch {clock scan {1/2 3/4}} m] $m
#=> ok 1 {unable to convert date-time string "soon": syntax error (characters 0-3)} 1 {unable to convert date-time string "1/2 3/4": more than one date in string}

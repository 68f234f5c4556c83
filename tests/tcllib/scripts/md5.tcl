package require md5 2

foreach text [list "" abc [string repeat x 55] [string repeat x 64] [string repeat \xff\0 300]] {
    puts [md5::md5 -hex -- $text]
}
puts [md5::hmac -hex -key secret message]
set token [md5::MD5Init]
foreach piece {a b c} { md5::MD5Update $token $piece }
puts [binary encode hex [md5::MD5Final $token]]
set file [file tempfile name]
puts $file [string repeat "a line\n" 700]
close $file
puts [md5::md5 -hex -file $name]
file delete $name

# Encodings of East Asia, and UTF-8 that is not quite so.

#: Shift JIS has the wave dash, cent, pound and not signs
binary encode hex [encoding convertto shiftjis \u301c\u00a2\u00a3\u00ac]
#=> ok 81608191819281ca

#: euc-kr does not write the extension of cp949
binary encode hex [encoding convertto euc-kr \uac02][encoding convertto cp949 \uac02]
#=> ok 3f8141

#: a surrogate pair in UTF-8 is one character
binary encode hex [encoding convertto utf-8 [encoding convertfrom utf-8 \xed\xa0\xbd\xed\xb8\x80]]
#=> ok f09f9880

#: a channel reads a surrogate pair that its buffer cuts
set f [file tempfile]; fconfigure $f -translation binary
puts -nonewline $f a\xed\xa0\xbd\xed\xb8\x80b; seek $f 0; fconfigure $f -encoding utf-8 -buffersize 3
binary encode hex [encoding convertto utf-8 [read $f]]
#=> ok 61f09f988062

#: a channel reads whole characters of two bytes
set f [file tempfile]; fconfigure $f -encoding shiftjis -buffersize 3
puts $f \u65e5\u672c\uff71a\u8a9e; seek $f 0
list [read $f 1] [read $f 2] [tell $f] [gets $f]
#=> ok 日 本ｱ 5 a語

#: every character of the basic plane is written as tclsh writes it
for {set code 1} {$code < 0x10000} {incr code} {
    if {$code < 0xd800 || $code > 0xdfff} { lappend codes $code }
}
set text [encoding convertfrom unicode [binary format t* $codes]]
lmap name {big5 cp932 cp936 cp949 cp950 euc-cn euc-jp euc-kr gb2312 shiftjis} {
    zlib crc32 [encoding convertto $name $text]
}
#=> ok 861241786 1836351201 2807604883 2279034971 3589335330 2564572641 1665176798 2615116986 2564572641 982051104

#: every pair of bytes is read as tclsh reads it
for {set code 0x8000} {$code < 0x10000} {incr code} {
    if {$code & 0xff} { lappend codes [expr {$code << 16 | 0x0a0a}] }
}
set bytes [binary format I* $codes]
lmap name {big5 cp932 cp936 cp949 cp950 euc-cn euc-jp euc-kr gb2312 shiftjis} {
    zlib crc32 [encoding convertto utf-8 [encoding convertfrom $name $bytes]]
}
#=> ok 1396356208 300610047 3620970794 3525917181 1784932348 3764135049 3187857832 229870448 3764135049 3516148068

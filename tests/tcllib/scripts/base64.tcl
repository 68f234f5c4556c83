package require base64

foreach text [list "" f fo foo [encoding convertto utf-8 "naïve €"] \0\xff\x80] {
    set encoded [base64::encode $text]
    puts "$encoded [expr {[base64::decode $encoded] eq $text}]"
}
puts [base64::encode [string repeat 0123456789 12]]
puts [base64::encode -maxlen 8 -wrapchar | "a longer line of text"]
puts [base64::decode "aGVs\n bG8h"]
puts "[catch {base64::encode -maxlen x y} message] $message"

# Enciphers and deciphers 80 kB.
package require blowfish
set plain [string repeat "Eight by eight, the bytes go through. " 2200]
set plain [string range $plain 0 79999]
set secret [blowfish::blowfish -mode cbc -dir encrypt -key lighthouse -iv 01234567 -- $plain]
set back [blowfish::blowfish -mode cbc -dir decrypt -key lighthouse -iv 01234567 -- $secret]
puts "[binary encode hex [string range $secret end-7 end]] [expr {$back eq $plain}]"

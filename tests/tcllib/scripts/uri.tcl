package require uri

foreach address {
    https://ann:secret@example.org:8443/a/b.html?q=1&r=2#top ftp://example.org/pub/file;type=i
    mailto:ann@example.org file:///etc/hosts ldap://example.org/o=Org?cn?sub
} {
    set parts [uri::split $address]
    puts [lsort -stride 2 $parts]
    puts [uri::join {*}$parts]
}
foreach relative {c.html ../d /e?x=1 //example.net/f #g} {
    puts [uri::resolve http://example.org/a/b/index.html $relative]
}
puts [uri::canonicalize http://example.org/a/./b/../c]
puts "[uri::isrelative a/b] [uri::isrelative http://example.org]"

package require json::write

proc shop {} {
    json::write object name [json::write string "café \"corner\"\t\\\x01"] \
        prices [json::write array 1 2.5] \
        address [json::write object-strings street High town {Old Town}] \
        tags [json::write array-strings a {b c}]
}
puts [shop]
json::write aligned 0
puts [shop]
json::write indented 0
puts [shop]
puts "[catch {json::write object odd} message] $message"

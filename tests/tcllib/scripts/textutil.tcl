package require textutil
package require textutil::expander

set text "It was a bright cold day in the harbour, and every boat that could float had gone out."
foreach justify {left right center plain} {
    puts [textutil::adjust $text -length 30 -justify $justify]
}
puts [textutil::indent "one\n  two" {> }]
puts [textutil::undent "    one\n      two"]
puts [textutil::splitx "a1b22c333d" {[0-9]+}]
puts [textutil::splitx "a=b;c" {([=;])}]
puts [textutil::splitn abcdefg 3]
puts <[textutil::trim "  a \n\tb  "]>[textutil::trimPrefix foobar foo]
puts [string map {\t ->} [textutil::tabify2 "a       b       c"]]
puts [textutil::untabify2 "a\tbc\td" 4]
puts "[textutil::cap élan] [textutil::uncap Word] [textutil::chop abc] [textutil::strRepeat ab 3]"
puts [textutil::longestCommonPrefix interval internal interest]
textutil::expander template
set who world
puts [template expand {Hello [set who], [expr {6 * 7}].}]

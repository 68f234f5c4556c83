package require json

set text {{
    "name": "caf\u00e9 \"corner\"", "open": true, "owner": null, "path": "a\\b\/c\n",
    "menu": [{"item": "tea", "price": 2.50}, {"item": "[cake] $1", "price": -1e3, "tags": []}],
    "nested": {"a": {"b": [1, [2, [3]]]}}
}}
set shop [json::json2dict $text]
dict for {key value} $shop { puts [list $key $value] }
puts [dict get [lindex [dict get $shop menu] 1] item]
puts [json::many-json2dict {{"a": 1} [2, 3] "four"}]
puts "[json::validate $text] [json::validate {{"a": nope}}]"
puts [json::dict2json {a 1 b 2}][json::list2json {1 2}][json::string2json x]
foreach broken [list {{"a" 1}} {[1, 2} {{"a": 1,]}}] {
    puts "[catch {json::json2dict $broken} message] $message"
}

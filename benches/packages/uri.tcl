# Resolves 3,000 links against the pages that hold them.
package require uri
set size 0
for {set i 0} {$i < 3000} {incr i} {
    set page "http://shop[expr {$i % 7}].example/aisle/$i/shelf/index.html?sort=price"
    set link [uri::resolve $page ../../[expr {$i % 31}]/./item.html#reviews]
    incr size [string length [dict get [uri::split [uri::canonicalize $link]] path]]
}
puts $size

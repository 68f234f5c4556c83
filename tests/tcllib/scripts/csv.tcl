package require csv
package require struct::matrix

set rows {{name note count} {{Smith, J} {said "hi"} 3} {{} "two\nlines" é}}
set text [csv::joinlist $rows]
puts $text
puts [csv::join {a b;c} {;} ' always]
foreach line {{a,"b,c",,"d ""e"""} {"",x, y } {,}} {
    puts "[csv::split $line] | [csv::split -alternate $line]"
}
puts [csv::split {1|'a|b'} | ']
puts "[csv::iscomplete {a,"b}] [csv::iscomplete {a,"b"}]"
set file [file tempfile]
puts -nonewline $file $text
seek $file 0
struct::matrix table
csv::read2matrix $file table , auto
close $file
puts [table serialize]
csv::writematrix table stdout \t
puts "[catch {csv::split a b c d e} message] $message"

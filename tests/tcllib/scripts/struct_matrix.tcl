package require struct::matrix

struct::matrix m
m add columns 3
foreach row {{pear 3 0.5} {apple 12 0.25} {fig 7 1.75}} { m add row $row }
m insert column 1 {green red purple}
puts [m format 2string]
m sort rows -decreasing 0
puts [m get column 0]
puts [m search -glob all *p*]
m transpose
m swap rows 0 end
puts [m get rect 0 0 end end]
m delete row 1
puts "[m rows] [m columns] [m columnwidth 0] [m serialize]"
puts "[catch {m get cell 9 9} message] $message"
m link ::cells
set ::cells(0,0) quince
m set cell 1 1 black
puts "[m get cell 0 0] $::cells(1,1)"
m destroy

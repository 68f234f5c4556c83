# Fills a table of sales, sorts it by each column and prints it.
package require struct::matrix
struct::matrix sales
sales add columns 6
for {set row 0} {$row < 300} {incr row} {
    sales add row [lmap column {3 7 11 13 17 19} { expr {($row * $row + $column) * $column % 1009} }]
}
foreach column {0 2 4} { sales sort rows $column }
set report [sales format 2string]
puts "[string length $report] [sales get row 150] [llength [sales search -glob all 9*]]"

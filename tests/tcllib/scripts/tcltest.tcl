package require tcltest 2
namespace import tcltest::*

close [file tempfile folder]
file delete $folder
configure -verbose {pass skip body} -tmpdir $folder
testConstraint never 0
test sums-1 {a result} -body { expr {6 * 7} } -result 42
test sums-2 {a wrong result} -body { expr {6 * 9} } -result 42
test sums-3 {a constraint} never { error unreached } {}
test errors-1 {an error} -body { lindex } -returnCodes error -match glob -result {wrong # args*}
test output-1 {captured output} -body { puts hello } -output "hello\n"
test files-1 {a file} -setup { makeFile text note } -body { viewFile note } -cleanup {
    removeFile note
} -result text
puts [lsort -stride 2 [array get tcltest::numTests]]
file delete $folder

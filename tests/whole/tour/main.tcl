# Uses its own files in every way that reads. `tclsh main.tcl > ../tour.out` records the outcome.
set here [file dirname [file normalize [info script]]]
proc show {label script} {
    catch {uplevel 1 $script} result
    puts "$label: [string map [list $::here HERE] $result]"
}
proc within {name script} {
    set channel [open [file join $::here $name]]
    try { apply [list channel $script] $channel } finally { close $channel }
}

proc local {} { set x 20; source [file join $::here lib step.tcl]; list $x $seen }
show "in the caller's frame" local
show "computed, with dots" { set x 1; set name step; source $here/data/../lib/./$name.tcl }
show "each plugin" { lmap file [lsort [glob -directory $here/plugins *.tcl]] { source $file } }
show "in a namespace" { namespace eval inner { variable x 5; source $::here/lib/step.tcl } }
show "in a child" { [interp create] eval [list source $here/plugins/one.tcl] }
show "a failure" { catch {source $here/lib/fails.tcl}; lindex [split $::errorInfo \n] end-2 }
show "named encoding" { scan [source -encoding iso8859-1 $here/lib/latin.tcl] %c }
show "no such script" { set name absent.tcl; source [file join $here {*}$name] }
show "a folder as a script" { source [file join $here {*}"data"] }
show "after cd" {
    set before [pwd]
    cd $here/lib
    try { list [pwd] [source [lindex {../plugins/one.tcl} 0]] [lsort [glob s*]] } finally { cd $before }
}
show "cd to a file" { cd $here/main.tcl }

show "lines" { within data/lines.txt { list [gets $channel] [tell $channel] [read $channel] [eof $channel] } }
show "seek" { within data/lines.txt { seek $channel -4 end; read $channel 3 } }
show "seek too far" { within data/lines.txt { catch {seek $channel -99}; set ::errorCode } }
show "events" {
    within data/lines.txt { fileevent $channel readable {set ::ready yes}; vwait ::ready; set ::ready }
}
show "no such data" { open $here/data/absent }
show "below a file" { open $here/main.tcl/below }

show glob { lsort [glob -directory $here -tails *] }
show "glob, deep" { lsort [glob $here/{data,lib}/*.t?t $here/*/*/*.txt] }
show "glob, folders" { lsort [glob -types d -directory $here/data *] }
show "glob, hidden" { lsort [glob -directory $here/data -tails .*] }
show "glob, nothing" { glob $here/*.none }
foreach name {main.tcl data data/absent} {
    show $name { lmap question {exists isfile isdirectory readable} { file $question $here/$name } }
}
show facts { file stat $here/data/lines.txt facts; list $facts(size) $facts(type) [lsort [array names facts]] }
show type { list [file type [info script]] [file type $here] [file size $here/data/lines.txt] }
show link { file readlink $here/main.tcl }

show auto_load { lappend auto_path $here/auto; shout hello }
show package { lappend auto_path $here; package require own; own::name }
show module { tcl::tm::path add $here/modules; list [package require shape::square] [shape::area 3] }
